"""Prints the Chebyshev fits, made at 60 digits, of the vector kernels in specfun.

Usage: specfun_coefficients.py > crates/specfun/src/kernels/coefficients.rs && cargo fmt
"""

from collections.abc import Callable
from typing import Any

import mpmath as mp

mp.mp.dps = 60
SPLIT = 6
Function = Callable[[Any], Any]


def fit(
    name: str, doc: str, f: Function, low: Any, high: Any, error: float = 3e-17
) -> None:
    """Prints the polynomial of lowest degree that is within `error` of f, constant term first."""
    count = 40
    angles = [mp.pi * (j + mp.mpf(0.5)) / count for j in range(count)]
    values = [f((high + low) / 2 + (high - low) / 2 * mp.cos(a)) for a in angles]
    series = [
        2
        * mp.fsum(v * mp.cos(k * a) for v, a in zip(values, angles, strict=True))
        / count
        for k in range(count)
    ]
    series[0] /= 2
    terms = next(n for n in range(count) if mp.fsum(abs(c) for c in series[n:]) < error)

    def truncated(x: Any) -> Any:
        t = (2 * x - high - low) / (high - low)
        return mp.fsum(c * mp.chebyt(k, t) for k, c in enumerate(series[:terms]))

    nodes = [low + (high - low) * mp.mpf(j) / terms for j in range(terms)]
    powers = mp.matrix([[x**k for k in range(terms)] for x in nodes])
    monomial = mp.lu_solve(powers, mp.matrix([truncated(x) for x in nodes]))
    print(
        f"\n/// {doc}\npub const {name}: [f64; {terms}] = {[float(c) for c in monomial]};"
    )


def near(order: int, second_kind: bool) -> Function:
    """The entire part of J or Y, divided by x^order, as a function of t = x²/16 − 1."""

    def f(t: Any) -> Any:
        x = 4 * mp.sqrt(t + 1)
        value = mp.besselj(order, x)
        if second_kind:
            value = mp.bessely(order, x) - 2 / mp.pi * (
                mp.log(x / 4) * value - order / x
            )
        return value / x**order

    return f


def far(order: int, odd: bool) -> Function:
    """Hankel's P or xQ, divided by √π, as a function of u = 1/x²."""

    def f(u: Any) -> Any:
        x = 1 / mp.sqrt(u)
        phase = mp.expj(-x + (2 * order + 1) * mp.pi / 4)
        value = mp.hankel1(order, x) * phase * mp.sqrt(x / 2)
        return value.imag * x if odd else value.real

    return f


def main() -> None:
    zero, one = mp.mpf(0), mp.mpf(1)
    print(
        "//! Polynomials, constant term first. Written by `xtask/tools/specfun_coefficients.py`."
    )
    print("#![allow(clippy::approx_constant)]")
    print(
        f"\n/// Where the two forms of J and Y meet.\npub const SPLIT: f64 = {SPLIT}.0;"
    )
    top = (mp.pi / 4 + 0.001) ** 2
    root = mp.sqrt
    fit("SIN", "(sin r − r)/r³ in r².", lambda s: (mp.sinc(root(s)) - 1) / s, zero, top)
    fit("COS", "(cos r − 1)/r² in r².", lambda s: (mp.cos(root(s)) - 1) / s, zero, top)
    top = mp.log(2) / 2 + 0.001
    fit(
        "EXP",
        "(exp r − 1 − r)/r² in r.",
        lambda r: (mp.expm1(r) - r) / r**2,
        -top,
        top,
        1e-16,
    )
    top = (3 - 2 * root(2) + 0.0001) ** 2
    doc = "(2 atanh s − 2s)/s³ in s²."
    fit(
        "LN", doc, lambda s: 2 * (mp.atanh(root(s)) / root(s) - 1) / s, zero, top, 1e-15
    )
    top = one * SPLIT**2 / 16 - 1
    fit("J0", "J₀ in t = x²/16 − 1.", near(0, False), -one, top)
    fit("J1", "J₁/x in t.", near(1, False), -one, top, 5e-18)
    fit("Y0", "Y₀ − (2/π) ln(x/4) J₀ in t.", near(0, True), -one, top)
    fit("Y1", "(Y₁ − (2/π)(ln(x/4) J₁ − 1/x))/x in t.", near(1, True), -one, top, 5e-18)
    top = one / SPLIT**2
    for n, digit in enumerate("₀₁"):
        fit(f"P{n}", f"P{digit}/√π in 1/x² (DLMF 10.17).", far(n, False), zero, top)
        fit(f"Q{n}", f"xQ{digit}/√π in 1/x².", far(n, True), zero, top, 2e-16)


if __name__ == "__main__":
    main()
