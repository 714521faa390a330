"""Times the backscatter of an elastic sphere. Prints the seconds, then the results.

`numpy` is a series vectorised over frequency and order, and prints each amplitude's two parts.
`echosms` is that package's ESModel, and prints each target strength.

Usage: sphere_series.py numpy|echosms PROBLEM.toml
"""

import sys
import time
import timeit
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import spherical_jn, spherical_yn

Table = dict[str, Any]


def backscatter(frequency: NDArray[Any], medium: Table, ball: Table) -> NDArray[Any]:
    """Each function is called once, on just the orders that each frequency needs."""
    phase = 2 * np.pi * frequency * ball["radius"]
    size = phase / medium["sound_speed"]
    counts = (size + 6 * np.cbrt(size)).astype(int) + 4
    starts = np.cumsum(counts) - counts
    orders = np.arange(counts.sum()) - np.repeat(starts, counts)
    phases = np.repeat(phase, counts)

    def with_next(function: Any, speed: float) -> tuple[NDArray[Any], NDArray[Any]]:
        """z_n(x) and x z_(n+1)(x). The last order of each frequency only serves the one before."""
        x = phases / speed
        values = function(orders, x)
        return values[:-1], x[:-1] * values[1:]

    j, wj = with_next(spherical_jn, medium["sound_speed"])
    y, wy = with_next(spherical_yn, medium["sound_speed"])
    p, wp = with_next(spherical_jn, ball["p_speed"])
    s, ws = with_next(spherical_jn, ball["s_speed"])
    n = orders[:-1]
    half = (phases[:-1] / ball["s_speed"]) ** 2 / 2
    # The sum of the P and S waves that has no shear stress.
    of_p = np.where(n > 0, (n * n - 1 - half) * s + ws, 1.0)
    of_s = n * (n + 1) * (wp - (n - 1) * p)
    displacement = (
        (of_p * (n * p - wp) + of_s * s) * half * (medium["density"] / ball["density"])
    )
    stress = of_p * ((n * n - n - half) * p + 2 * wp) + of_s * ((n - 1) * s - ws)
    with_j = displacement * j + stress * (n * j - wj)
    with_y = displacement * y + stress * (n * y - wy)
    weights = np.where(orders[1:] > 0, (2 * n + 1) * (1 - 2 * (n % 2)), 0)
    sums = np.add.reduceat(weights * with_j / (with_j + 1j * with_y), starts)
    result: NDArray[Any] = 1j * sums * ball["radius"] / size
    return result


def time_echosms(frequency: NDArray[Any], medium: Table, ball: Table) -> None:
    from echosms import ESModel

    parameters = {
        "medium_c": medium["sound_speed"],
        "medium_rho": medium["density"],
        "a": ball["radius"],
        "target_longitudinal_c": ball["p_speed"],
        "target_transverse_c": ball["s_speed"],
        "target_rho": ball["density"],
        "validate_parameters": False,
    }
    model = ESModel()
    start = time.perf_counter()
    levels = [model.calculate_ts_single(f=f, **parameters) for f in frequency]
    print(time.perf_counter() - start, *levels)


def main() -> None:
    peer, path = sys.argv[1:]
    problem = tomllib.loads(Path(path).read_text())
    sweep = problem["frequency"]
    frequency = np.linspace(sweep["from"], sweep["to"], sweep["count"])
    arguments = (frequency, problem["medium"], problem["layer"][0])
    if peer == "echosms":
        time_echosms(*arguments)
        return
    runs = 15 if len(frequency) < 10_000 else 2
    print(min(timeit.repeat(lambda: backscatter(*arguments), number=1, repeat=runs)))
    for value in backscatter(*arguments):
        print(value.real, value.imag)


if __name__ == "__main__":
    main()
