"""Time and peak memory of `concio assess --json`, as a whole process, on ten times the members.

The larger building has the same storeys and bays on a wider plan. A building of one bay measures the start-up.
"""

import argparse
import json
import sys
import tempfile
from itertools import product
from pathlib import Path

from processes import CONCIO, machine, measure

BAY = 5.0
SITE = {"lat": 44.0693, "lon": 12.5566, "soil": "C", "topography": "T1"}


def _grid(nx: int, ny: int, storeys: int) -> tuple[dict, list[tuple[dict, int]]]:
    """What both kinds share, and each line of the grid with its number of bays."""
    a, b = BAY * nx, BAY * ny
    lines = [({"name": f"x{j}", "from": [0, BAY * j], "to": [a, BAY * j]}, nx) for j in range(ny + 1)]
    lines += [({"name": f"y{i}", "from": [BAY * i, 0], "to": [BAY * i, b]}, ny) for i in range(nx + 1)]
    return {
        "format": 1, "site": SITE, "life": 50, "use_class": "II",
        "storeys": [{"name": f"s{number}", "height": 3.2} for number in range(1, storeys + 1)],
        "floors": [{"outline": [[0, 0], [a, 0], [a, b], [0, b]], "span": "y", "G1": 5, "diaphragm": "rigid"}],
    }, lines  # fmt: skip


def masonry(nx: int, ny: int) -> dict:
    """Three storeys, with a window in each side of each room; 8 curves."""
    data, lines = _grid(nx, ny, 3)
    window = {"width": 1.2, "sill": 0.9, "height": 1.5}
    walls = [
        line
        | {"thickness": 0.5, "material": "brick", "openings": [{"at": [BAY * k + 1.7 for k in range(n)], **window}]}
        for line, n in lines
    ]
    brick = {"kind": "masonry", "type": "solid_brick", "knowledge": "LC2"}
    analysis = {"run": ["modal", "pushover"], "eccentricity": 0}
    return data | {"materials": {"brick": brick}, "walls": walls, "analysis": analysis}


def concrete(nx: int, ny: int) -> dict:
    """Eight storeys of members with bars, all of them checked; 4 curves, with P-delta."""
    data, lines = _grid(nx, ny, 8)
    shared = {"material": "concrete", "steel": "steel", "stirrups": {"diameter": "8 mm", "spacing": 0.15}}
    return data | {
        "materials": {
            "concrete": {"kind": "concrete", "class": "C25/30", "knowledge": "LC2"},
            "steel": {"kind": "steel", "class": "FeB44k", "knowledge": "LC2"},
        },
        "sections": {
            "column": {"b": 0.5, "h": 0.5, "bars": {"around": "12x18"}, **shared},
            "beam": {"b": 0.3, "h": 0.55, "bars": {"top": "4x18", "bottom": "3x18"}, **shared},
        },
        "columns": [
            {"name": f"c{i}-{j}", "at": [BAY * i, BAY * j], "section": "column"}
            for i, j in product(range(nx + 1), range(ny + 1))
        ],
        "beams": [line | {"section": "beam"} for line, _ in lines],
        "analysis": {"run": ["modal", "pushover"], "eccentricity": 0, "pushover": {"patterns": ["uniform"]}},
    }


KINDS = {"masonry": (masonry, (6, 4), (20, 15)), "concrete": (concrete, (7, 5), (24, 17))}


def run(data: dict, folder: Path, runs: int) -> tuple[int, int, float, float]:
    """Members, curves, seconds and MB, of the median run."""
    project = folder / "project.yaml"
    project.write_text(json.dumps(data), encoding="utf-8")
    found = sorted((measure(*CONCIO, "assess", project, "--json") for _ in range(runs)), key=lambda r: r.seconds)
    found = found[len(found) // 2]
    state = json.loads(found.output)["states"]["existing"]
    if not state["pushover"]:
        sys.exit("The building gave no curves.")
    members = sum(len(wall["elements"]) for wall in state["walls"].values()) or len(state["concrete"]["members"])
    return members, len(state["pushover"]), found.seconds, found.megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kind", choices=KINDS, help="only this kind (default: both)")
    options = parser.parse_args()
    print(machine(), end="\n\n")
    print("| Kind | Members | Curves | Time (s) | Memory (MB) | Times as long | The same, less start-up |")
    print("|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        for kind in [options.kind] if options.kind else KINDS:
            make, *sizes = KINDS[kind]
            # The first of these runs may have to compile the solver.
            start = run(make(1, 1), Path(name), 7)[2]
            small = run(make(*sizes[0]), Path(name), 7)
            print("| {} | {} | {} | {:.1f} | {:.0f} | | |".format(kind, *small), flush=True)
            large = run(make(*sizes[1]), Path(name), 3)
            ratios = large[2] / small[2], (large[2] - start) / (small[2] - start)
            print("| {} | {} | {} | {:.1f} | {:.0f} | {:.1f} | {:.1f} |".format(kind, *large, *ratios), flush=True)


if __name__ == "__main__":
    main()
