"""Prints the length that sparrow reaches on one thread: FILE SECONDS SEED."""

import json
import sys

import spyrrow


def main(path: str, seconds: int, seed: int) -> None:
    with open(path, encoding="utf-8") as file:
        job = json.load(file)
    items = [
        spyrrow.Item(
            str(item["id"]),
            [(x, y) for x, y in item["shape"]["data"]],
            item["demand"],
            item.get("allowed_orientations"),
        )
        for item in job["items"]
    ]
    config = spyrrow.StripPackingConfig(
        early_termination=False,
        total_computation_time=seconds,
        num_workers=1,
        seed=seed,
    )
    print(
        spyrrow.StripPackingInstance("job", job["strip_height"], items)
        .solve(config)
        .width
    )


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
