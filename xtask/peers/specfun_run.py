"""Times a run of orders in SciPy. Prints the seconds, then each value's two parts.

Usage: specfun_run.py J|H1 RE IM COUNT
"""

import sys
import timeit

import numpy as np
from scipy import special


def main() -> None:
    kind, real, imaginary, count = sys.argv[1:]
    function = {"J": special.jv, "H1": special.hankel1}[kind]
    z = complex(float(real), float(imaginary)) if float(imaginary) else float(real)
    orders = np.arange(float(count))
    print(min(timeit.repeat(lambda: function(orders, z), number=1, repeat=200)))
    for value in function(orders, z):
        print(value.real, value.imag)


if __name__ == "__main__":
    main()
