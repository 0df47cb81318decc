"""Paves one set with codac. Prints the seconds and the undecided area."""

import sys
import time

import codac  # type: ignore[import-untyped, import-not-found, unused-ignore]


def main(name: str, reach: float, width: float) -> None:
    point = codac.VectorVar(2)
    x, y = point[0], point[1]
    square = codac.sqr(x) + codac.sqr(y)
    value, lower, upper = {
        "ring": (square, 1, 4),
        "heart": (
            codac.pow(square - 1, 3) - codac.sqr(x) * codac.pow(y, 3),
            -codac.oo,
            0,
        ),
        "waves": (codac.sin(x * y) + codac.cos(x + codac.sqr(y)), 0.5, codac.oo),
    }[name]
    function = codac.AnalyticFunction([point], value)
    separator = codac.SepInverse(function, codac.Interval(lower, upper))
    domain = codac.IntervalVector([[-reach, reach], [-reach, reach]])
    started = time.perf_counter()
    paving = codac.pave(domain, separator, width)
    seconds = time.perf_counter() - started
    undecided = paving.boxes(codac.PavingInOut.bound)
    print(seconds, sum(box.volume() for box in undecided))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]))
