"""The manual's examples run, and its generated reference has every key."""

import re
import runpy
from pathlib import Path

import pytest
from pydantic import ValidationError

import concio
from concio.project import Project, loads
from concio.project.changes.every import TECHNIQUES
from concio.project.parser import parse
from concio.project.schema.base import kinds

ROOT = Path(__file__).parents[1]
REFERENCE = runpy.run_path(str(ROOT / "scripts" / "manual_keys.py"))["pages"]()
BLOCKS = {
    f"{page.relative_to(ROOT / 'docs').as_posix()}:{n}": text
    for page in sorted((ROOT / "docs").rglob("*.md"))
    if not page.name.startswith("tutorial")  # Its blocks make one file, which assessment/test_building.py runs.
    for n, text in enumerate(re.findall(r"^```yaml\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M), 1)
}
WHOLE = {name: text for name, text in BLOCKS.items() if re.search("^format: 1$", text, re.M) and "TODO" not in text}
PARTS = {name: text for name, text in BLOCKS.items() if name not in WHOLE and "TODO" not in text}


def assessed(name):
    results = concio.assess(loads(WHOLE[name]))
    assert results.complete
    return results.states


@pytest.mark.parametrize("name", WHOLE)
def test_a_whole_file_loads_and_a_small_one_is_assessed(name):
    project = loads(WHOLE[name])
    if len(project.storeys) * (len(project.walls) + len(project.columns)) <= 12 and name not in CLAIMS:
        assert concio.assess(project).complete


@pytest.mark.parametrize("name", PARTS)
def test_a_part_of_a_file_lacks_only_the_rest(name):
    """Its keys, words and values must be right; it may leave out keys, and name things that it does not hold."""
    data, problems = parse(PARTS[name], name)
    try:
        Project.model_validate(data or {})
    except ValidationError as error:
        problems = [*problems, *(each for each in error.errors() if each["type"] != "missing")]
    assert list(problems) == []


def ties_reach_their_target(states):
    assert "north/overturning/ground-loft" in states["existing"].mechanisms
    assert states["existing"].zeta["SLV"] < 0.8 <= states["tied"].zeta["SLV"]


def grout_alone_leaves_the_facades(states):
    assert [states[name].governing["SLV"].behaviour for name in ("existing", "grouted")] == ["mechanisms"] * 2
    assert states["both"].zeta["SLV"] > states["grouted"].zeta["SLV"] + 0.1


def a_tie_helps_the_vault(states):
    assert 0 < states["existing"].zeta["SLV"] < states["tied"].zeta["SLV"]


CLAIMS = {
    "how-to/mechanisms.md:1": ties_reach_their_target,
    "how-to/retrofits.md:1": grout_alone_leaves_the_facades,
    "how-to/vault.md:1": a_tie_helps_the_vault,
}


@pytest.mark.parametrize("name", CLAIMS)
def test_an_example_shows_what_its_page_says(name):
    CLAIMS[name](assessed(name))


def test_every_key_is_described_and_in_the_reference():
    schema, rows = Project.model_json_schema(), "".join(REFERENCE.values())
    tables = (schema, *schema["$defs"].values())
    keys = {key for table in tables for key in table["properties"]}
    assert keys - set(re.findall(r"^\| `(\w+)` \|", rows, re.M)) == set()
    assert re.findall(r"^\| `(\w+)` \|  \|", rows, re.M) == []
    assert [each for each in TECHNIQUES if f"## `{kinds(each)[0]}`" not in REFERENCE["techniques.md"]] == []


def test_the_reference_gives_units_ranges_and_defaults():
    assert "| 1 to 500 years | `50` |" in REFERENCE["keys.md"]
    assert "| 0.05 to 4.5 m† (one, or a list) | required |" in REFERENCE["keys.md"]
    assert "| whole number, 1 to 300 | `12` |" in REFERENCE["keys.md"]
