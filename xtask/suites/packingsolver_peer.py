"""Puts one job to packingsolver on one core, and prints its objective.

The job is JSON: `room`, `parts` (each `size`, `turns`, `count`), `is_strip` and `seconds`.
"""

import json
import os
import sys
from typing import Any

if hasattr(os, "sched_setaffinity"):
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

import packingsolver.box  # type: ignore[import-not-found]
import packingsolver.rectangle  # type: ignore[import-not-found]


def solve(job: dict[str, Any]) -> float:
    """The length of a strip, or else the volume of the parts that were placed."""
    is_plane = len(job["room"]) == 2
    solver = packingsolver.rectangle if is_plane else packingsolver.box
    goals = packingsolver.Objective
    builder = solver.InstanceBuilder()
    builder.set_objective(goals.OpenDimensionX if job["is_strip"] else goals.Knapsack)
    builder.add_bin_type(*job["room"])
    for part in job["parts"]:
        if is_plane:
            freedom = {"oriented": len(part["turns"]) == 1}
        else:
            freedom = {"rotations": [solver.Rotation[turn] for turn in part["turns"]]}  # type: ignore[dict-item]
        builder.add_item_type(*part["size"], copies=part["count"], **freedom)
    parameters = solver.OptimizeParameters()
    parameters.time_limit = job["seconds"]
    parameters.verbosity_level = 0
    solution = solver.optimize(builder.build(), parameters).solution
    if job["is_strip"]:
        return float(solution.x_max() if solution.full() else "inf")
    return float(solution.profit())


print(solve(json.loads(sys.argv[1])))
