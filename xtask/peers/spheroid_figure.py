"""Plots our four spheroids against the benchmark values that echoSMs carries.

Usage: spheroid_figure.py FOLDER PICTURE, where FOLDER holds rigid.csv, soft.csv,
weak.csv and gas.csv, made from fixtures/workloads/bem-axisym-jech-*.toml.
"""

import csv
import sys
from importlib.resources import files
from pathlib import Path

from matplotlib import pyplot

BENCHMARK = "resources/BenchMark_Data/Benchmark_Frequency_TS.csv"
COLUMNS = {
    "rigid": "ProlateSpheroid_Rigid",
    "soft": "ProlateSpheroid_PressureRelease",
    "weak": "ProlateSpheroid_WeaklyScattering",
    "gas": "ProlateSpheroid_Gas",
}


def curve(text: str, x: str, y: str, scale: float) -> tuple[list[float], list[float]]:
    rows = [row for row in csv.DictReader(text.splitlines()) if row[y] != "NA"]
    return [float(row[x]) * scale for row in rows], [float(row[y]) for row in rows]


def main() -> None:
    published = files("echosms").joinpath(BENCHMARK).read_text(encoding="utf-8-sig")
    figure, grid = pyplot.subplots(2, 2, figsize=(10, 6), layout="constrained")
    for axes, (name, column) in zip(grid.flat, COLUMNS.items(), strict=True):
        ours = Path(sys.argv[1], f"{name}.csv").read_text()
        axes.plot(*curve(ours, "frequency", "ts_db", 1e-3), label="bem-axisym")
        points = curve(published, "Frequency_kHz", column, 1.0)
        axes.plot(*points, "k.", markersize=3, label="Jech and others 2015")
        axes.set(title=name, xlabel="frequency (kHz)", ylabel="target strength (dB)")
    grid[0, 0].legend()
    figure.savefig(sys.argv[2], dpi=100)


if __name__ == "__main__":
    main()
