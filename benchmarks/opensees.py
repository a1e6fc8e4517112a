"""Concio beside OpenSeesPy, both as whole processes: speed on frame-large.yaml, or agreement on generated buildings.

OpenSeesPy is in the dependency group `benchmark`; `--python` names an interpreter that has it. It runs the script that
`concio export opensees` writes, whose steps are those of Concio's curves, with one process for each core.
"""

import argparse
import json
import os
import statistics
import sys
import tempfile
from pathlib import Path

from processes import CONCIO, machine, measure
from ruamel.yaml import YAML

FRAME = Path(__file__).parents[1] / "src/concio/validation/cases/frames/frame-large.yaml"
AGREEMENT = 0.005
RUNS = 5
"""Of Concio, for each one of OpenSeesPy."""


def exported(project: Path, folder: Path) -> Path:
    measure(*CONCIO, "export", "opensees", project, "--out", folder)
    return folder / f"{project.stem}-opensees.py"


def with_step(step: float, folder: Path) -> Path:
    yaml, copy = YAML(), folder / FRAME.name
    data = yaml.load(FRAME)
    data["analysis"]["pushover"]["step"] = step
    yaml.dump(data, copy)
    return copy


def speed(python: str, frame: Path, folder: Path, rounds: int, set_up: list[str]) -> bool:
    # The export pushes the frame too, so the solver is compiled before anything is timed.
    script = exported(frame, folder)
    ours, theirs = [], []
    # The two take turns, so that a machine whose speed drifts favours neither.
    for _ in range(rounds):
        ours += [measure(*CONCIO, "assess", frame, "--json") for _ in range(RUNS)]
        theirs.append(measure(python, script, "--json", "--processes", os.cpu_count(), *set_up))
    curves, peer = json.loads(ours[0].output)["states"]["existing"]["pushover"], json.loads(theirs[0].output)["curves"]
    print("| Curve | Steps, Concio | Steps, OpenSeesPy | Peak, Concio (kN) | Peak, OpenSeesPy (kN) | Difference |")
    print("|---|---|---|---|---|---|")
    agree = True
    for name, curve in curves.items():
        steps, peak = len(peer[name]["points"]) - 1, max(shear for _, shear in peer[name]["points"])
        difference = curve["V_max"] / peak - 1
        agree &= abs(difference) <= AGREEMENT and steps == curve["steps"]
        print(f"| {name} | {curve['steps']} | {steps} | {curve['V_max']:.1f} | {peak:.1f} | {difference:+.3%} |")
    print("\n| Program | Runs | Median (s) | Range (s) | Memory (MB) |\n|---|---|---|---|---|")
    medians = []
    for name, runs in (("Concio", ours), ("OpenSeesPy", theirs)):
        times, peak = [run.seconds for run in runs], max(run.megabytes for run in runs)
        medians.append(statistics.median(times))
        print(f"| {name} | {len(runs)} | {medians[-1]:.2f} | {min(times):.2f} to {max(times):.2f} | {peak:.0f} |")
    print(f"\nConcio is {medians[1] / medians[0]:.1f} times as fast.")
    return agree


def agreement(python: str, folder: Path, count: int) -> bool:
    """The elastic script of generated buildings. A reaction's difference is over the largest of its kind."""
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    import numpy as np
    from recorder import tables
    from stock import KINDS, building, kind_of

    found = {kind: [] for kind in KINDS}
    for seed in range(count):
        project = folder / f"building-{seed}.yaml"
        project.write_text(json.dumps({"format": 1, **building(seed)}), encoding="utf-8")
        script = exported(project, folder)
        ours, theirs = (
            tables(script.read_text("utf-8")),
            json.loads(measure(python, script, "--json").output)["elastic"],
        )
        reactions = np.array(ours["REACTIONS"])[:, 1:].reshape(-1, 2, 3)
        apart = np.abs(np.reshape(theirs["reactions"], reactions.shape) - reactions).max(axis=(0, 2))
        periods = np.abs(np.divide(theirs["periods"], ours["PERIODS"]) - 1).max()
        found[kind_of(seed)].append(((apart / np.abs(reactions).max(axis=(0, 2))).max(), periods))
    print("| Kind | Buildings | Largest difference in a reaction | In a period |\n|---|---|---|---|")
    for kind, rows in found.items():
        print("| {} | {} | {:.0e} | {:.0e} |".format(kind, len(rows), *np.max(rows, axis=0)))
    return bool(np.max([row for rows in found.values() for row in rows]) <= AGREEMENT)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, epilog="Other options go to the script: --system, --algorithm."
    )
    parser.add_argument("--python", default=sys.executable, help="an interpreter with OpenSeesPy (default: this one)")
    parser.add_argument("--rounds", type=int, default=5, help="runs of OpenSeesPy (default: 5)")
    parser.add_argument("--step", type=float, help="a factor on the length of the steps, in both programs")
    parser.add_argument("--generated", type=int, metavar="N", help="compare N generated buildings instead; at least 3")
    options, set_up = parser.parse_known_args()
    print(machine(), end="\n\n", flush=True)
    with tempfile.TemporaryDirectory() as name:
        if options.generated:
            agree = agreement(options.python, Path(name), max(options.generated, 3))
        else:
            frame = with_step(options.step, Path(name)) if options.step else FRAME
            agree = speed(options.python, frame, Path(name), options.rounds, set_up)
    if not agree:
        sys.exit(f"The programs differ by more than {AGREEMENT:.1%}, or in their steps.")


if __name__ == "__main__":
    main()
