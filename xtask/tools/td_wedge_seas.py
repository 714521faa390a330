"""Draw docs/images/td-wedge.png and print its table. The argument is the path to scatter."""

import io
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np

STUDY = "crates/scatter/examples/td-wedge-sea-study.toml"
SMALLER = [
    "surface.size=[125.6,125.6]",
    "surface.cells=[256,256]",
    "surface.realizations=4",
    "emission_time={from=0,to=4,count=41}",
    "frequency={from=50,to=700,step=5}",
]
WINDS = {5: 5.434, 10: 11.1, 13: 14.73}  # At 10 m, and at 19.5 m.


def main() -> None:
    figure, axes = plt.subplots(
        2, 3, figsize=(10, 6), sharex=True, sharey=True, layout="constrained"
    )
    for column, (wind, speed) in enumerate(WINDS.items()):
        for row, (name, direction) in enumerate([("windward", 0), ("crosswind", 90)]):
            sea = [
                f"surface.wind_speed={speed}",
                f"surface.wind_direction_deg={direction}",
            ]
            command = [
                sys.argv[1],
                "run",
                STUDY,
                *(f"--set={key}" for key in SMALLER + sea),
            ]
            text = subprocess.run(
                command, stdout=subprocess.PIPE, text=True, check=True
            ).stdout
            table = np.genfromtxt(io.StringIO(text), delimiter=",", names=True)
            table = table.reshape(len(set(table["frequency"])), -1)
            sent, level = table["frequency"][:, 0], table["level_db"]
            bragg = np.sqrt(2 * 9.81 * 2 * np.pi * sent / 1500 * np.cos(np.pi / 6)) / (
                2 * np.pi
            )
            panel = axes[row, column]
            image = panel.pcolormesh(
                sent, table["shift"][0], level.T - level.max(axis=1), vmin=-20
            )
            panel.plot(sent, -bragg, "r", sent, bragg, "r", linewidth=0.8)
            panel.set(title=f"{wind} m/s, {name}", ylim=(-4, 4))
            band = sent >= 500
            beyond = (np.abs(table["peak_shift"][:, 0]) - bragg)[band]
            error = beyond.std(ddof=1) / np.sqrt(beyond.size)
            # A crosswind spectrum has two lobes, so the moments are of the negative shifts alone.
            shift = table["shift"][0]
            power = table["power"][band] * (shift < 0)
            power /= power.sum(axis=1, keepdims=True)
            mean = power @ shift
            width = np.sqrt(power @ shift**2 - mean**2).mean()
            centre = (-mean - bragg[band]).mean()
            cells = f"{beyond.mean():+.2f} ± {error:.2f} | {centre:+.2f} | {width:.2f}"
            print(f"| {wind} | {name} | {cells} |", flush=True)
    figure.supxlabel("sent frequency (Hz)")
    figure.supylabel("shift (Hz)")
    figure.colorbar(image, ax=axes, label="dB below each frequency's peak")
    figure.savefig("docs/images/td-wedge.png", dpi=90)


if __name__ == "__main__":
    main()
