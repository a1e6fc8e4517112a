"""Times `concio import` on drawings of 50,000 entities and `concio check` on the school; then the school's round trips.

Run from the root: uv run python benchmarks/importing.py
"""

import os
import sys
import tempfile
from pathlib import Path

import shapely
from processes import CONCIO, measure

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from drawn import SCHOOL, Sheet, filled_like, model_of, school, untidy_sheet

from concio import assess
from concio.project import from_data
from concio.project.importing.importer import import_files

ENTITIES, SECONDS, MEGABYTES = 50_000, 10.0, 1000.0


def run(label: str, *arguments: object) -> tuple[float, float]:
    """The processor time is 0 on Windows."""
    before, found = os.times(), measure(*CONCIO, *arguments)
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    print(f"{label}: {found.seconds:.2f} s ({cpu:.2f} s of processor), {found.megabytes:.0f} MB")
    return found.seconds, found.megabytes


def crowded(path: Path) -> Path:
    """The school's four untidy plans, among furniture, texts and loose lines."""
    sheet = untidy_sheet(from_data(school()))
    uniform = sheet.rng.uniform
    for count in range(ENTITIES - len(sheet.space)):
        x, y = uniform(-95, 85), uniform(-3, 27)
        if count % 10 == 0:
            sheet.block("BANCO", (x, y), angle=uniform(0, 360), layer="ARREDI")
        elif count % 10 == 1:
            sheet.text(f"h={uniform(2, 4):.2f}", (x, y))
        else:
            sheet.line((x, y), (x + uniform(-1, 1), y + uniform(-1, 1)), f"IMPIANTI {count % 7}")
    return sheet.save(path)


def dense(path: Path) -> Path:
    """The worst case, in which every entity is a wall's: five storeys of 400 rooms, each with two doors."""
    sheet, corners = Sheet(0.01), [(5 * i, 5 * j) for i in range(20) for j in range(20)]
    voids = [(0.25, 0.25, 4.75, 4.75), (2, -0.3, 3, 0.3), (-0.3, 2, 0.3, 3)]
    rooms = shapely.union_all([shapely.box(x + a, y + b, x + c, y + d) for x, y in corners for a, b, c, d in voids])
    for storey in range(5):
        sheet.origin = 110 * storey, 0
        sheet.untidy(shapely.box(-0.25, -0.25, 100.25, 100.25) - rooms)
    return sheet.save(path)


def main() -> int:
    source = school()
    original = from_data(source)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        seconds, megabytes = run(
            f"import, {ENTITIES} entities", "import", crowded(folder / "a.dxf"), "--out", folder / "a"
        )
        run("import, as many, all of them walls", "import", dense(folder / "c.dxf"), "--out", folder / "c")
        check, _ = min(run("check, the school", "check", SCHOOL, "--out", folder) for _ in range(3))
        expected, worst = assess(original).states["existing"], 0.0
        for file in (untidy_sheet(original).save(folder / "b.dxf"), model_of(original).save(folder / "b.ifc")):
            state = assess(filled_like(import_files([file]).text, source)).states["existing"]
            errors = {"weight": state.weight / expected.weight - 1}
            errors |= {f"zeta {key}": state.zeta[key] / value - 1 for key, value in expected.zeta.items()}
            print(f"round trip, {file.suffix}:", ", ".join(f"{key} {error:+.3%}" for key, error in errors.items()))
            worst = max(worst, *map(abs, errors.values()))
    return int(seconds > SECONDS or megabytes > MEGABYTES or check > 1 or worst > 0.01)


if __name__ == "__main__":
    sys.exit(main())
