"""Time and peak memory of `concio assess examples/school.yaml`, as a whole process.

The first run has an empty cache, and so compiles the solver.
"""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

from processes import CONCIO, machine, measure
from ruamel.yaml import YAML

SCHOOL = Path(__file__).parents[1] / "examples" / "school.yaml"


def as_it_stands(folder: Path) -> Path:
    """A copy of the school with no retrofits."""
    yaml, copy = YAML(), folder / SCHOOL.name
    data = yaml.load(SCHOOL)
    del data["retrofits"]
    yaml.dump(data, copy)
    return copy


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7, help="runs of each case (default: 7)")
    runs = parser.parse_args().runs
    print(machine(), end="\n\n| Run | Time (s) | Range (s) | Memory (MB) |\n|---|---|---|---|\n")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["NUMBA_CACHE_DIR"] = str(folder / "cache")
        one, report = as_it_stands(folder), ("--out", folder / "out")
        for label, count, arguments in (
            ("Three states and the report, first run", 1, (SCHOOL, *report)),
            ("Three states and the report", runs, (SCHOOL, *report)),
            ("As it stands, and the report", runs, (one, *report)),
            ("As it stands, `--json`", runs, (one, "--json")),
        ):
            found = [measure(*CONCIO, "assess", *arguments) for _ in range(count)]
            times, peak = [run.seconds for run in found], max(run.megabytes for run in found)
            spread = f"{min(times):.1f} to {max(times):.1f}" if count > 1 else ""
            print(f"| {label} | {statistics.median(times):.1f} | {spread} | {peak:.0f} |", flush=True)


if __name__ == "__main__":
    main()
