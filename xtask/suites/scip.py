"""Asks SCIP whether discs fit a square or a circle, and prints its verdict and its time.

Usage: scip.py square|circle SIZE SECONDS RADIUS...
"""

import itertools
import sys

from pyscipopt import Model


def main(container: str, size: float, seconds: float, radii: list[float]) -> None:
    model = Model()
    model.hideOutput()
    model.setParam("limits/time", seconds)
    discs = []
    for radius in radii:
        lower = radius if container == "square" else radius - size
        x, y = (model.addVar(lb=lower, ub=size - radius) for _ in range(2))
        if container == "circle":
            model.addCons(x * x + y * y <= (size - radius) ** 2)
        discs.append((x, y, radius))
    for (x, y, r), (u, v, s) in itertools.combinations(discs, 2):
        model.addCons((x - u) ** 2 + (y - v) ** 2 >= (r + s) ** 2)
    model.optimize()
    if model.getStatus() == "infeasible":
        verdict = "infeasible"
    else:
        verdict = "placed" if model.getNSols() > 0 else "unknown"
    print(verdict, model.getSolvingTime())


main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]), [float(r) for r in sys.argv[4:]])
