"""Prints SciPy's median and worst error on each table, by the measure of `validate --tables`.

Usage: specfun_tables.py fixtures/tables

Rows that SciPy cannot express are left out: complex orders and parameters, values beyond the
range of doubles, and values for which it returns no finite, nonzero number.
"""

import csv
import math
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from scipy import special

Row = dict[str, str]

CYLINDRICAL = {
    "j": (special.jv, special.jvp),
    "y": (special.yv, special.yvp),
    "h1": (special.hankel1, special.h1vp),
}
SPHERICAL = {"j": special.spherical_jn, "y": special.spherical_yn}


def number(row: Row, name: str) -> complex:
    if name in row:
        return float(row[name])
    return complex(float(row[f"{name}_re"]), float(row[f"{name}_im"]))


def bessel_errors(row: Row, spherical: bool) -> Iterator[float]:
    order, z = float(row["order"]), number(row, "x" if "x" in row else "z")
    rate = 1 + (1 + abs(order)) / abs(z)
    for name in SPHERICAL if spherical else CYLINDRICAL:
        exponent = int(row.get(f"{name}_exp", 0))
        if (name not in row and f"{name}_re" not in row) or abs(exponent) > 960:
            continue
        if spherical:
            got = [SPHERICAL[name](int(order), z, derivative=d) for d in (False, True)]
        else:
            got = [function(order, z) for function in CYLINDRICAL[name]]
        f, df = (number(row, column) * 2.0**exponent for column in (name, f"d{name}"))
        if got[0] != 0 and all(math.isfinite(abs(value)) for value in got):
            yield max(abs(got[0] - f), abs(got[1] - df) / rate) / max(
                abs(f), abs(df) / rate
            )


def errors(row: Row, spherical: bool) -> Iterator[float]:
    if "order" in row:
        yield from bessel_errors(row, spherical)
    elif "log_gamma_re" in row:
        want = number(row, "log_gamma")
        yield abs(special.loggamma(number(row, "z")) - want) / max(1, abs(want))
    elif "complement" in row:
        x, complement = float(row["x"]), row["complement"] == "1"
        yield abs(
            (special.ellipkm1 if complement else special.ellipk)(x) / float(row["k"])
            - 1
        )
        yield abs(special.ellipe(1 - x if complement else x) / float(row["e"]) - 1)


def main() -> None:
    for path in sorted(Path(sys.argv[1]).glob("*.csv")):
        lines = (
            line for line in path.read_text().splitlines() if not line.startswith("#")
        )
        rows = [
            list(errors(row, "spherical" in path.stem)) for row in csv.DictReader(lines)
        ]
        if worst := [max(row) for row in rows if row]:
            median = statistics.median(worst)
            print(
                f"{path.stem:28}{len(worst):6} of {len(rows)}{median:10.1e}{max(worst):10.1e}"
            )


if __name__ == "__main__":
    main()
