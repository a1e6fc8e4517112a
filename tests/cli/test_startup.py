"""The command line's short start and end change no result, and keep out what they are meant to."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import concio

HOUSE = Path(__file__).parents[2] / "examples" / "house.yaml"
UNUSED = "numba", "scipy.linalg", "numpy.f2py", "importlib.metadata", "concio.results.design"


def run(*arguments):
    return subprocess.run([sys.executable, *arguments], capture_output=True, encoding="utf-8", check=False)


@pytest.fixture
def house(tmp_path):
    file = tmp_path / "house.yaml"
    file.write_text(HOUSE.read_text(encoding="utf-8").split("\nretrofits:")[0], encoding="utf-8")
    return file


def test_a_process_gives_the_librarys_results_without_the_heavy_imports(house):
    expected = concio.assess(concio.load(house)).states["existing"]
    found = run("-v", "-X", "utf8", "-m", "concio", "assess", house, "--json")
    assert found.returncode == 0
    state = concio.Results.from_json(found.stdout).states["existing"]
    assert state.zeta == pytest.approx(expected.zeta) and state.zeta["SLV"] > 0
    assert (state.mechanisms.keys(), state.notes) == (expected.mechanisms.keys(), expected.notes)
    imported = set(re.findall(r"^import '(\S+)'", found.stderr, re.MULTILINE))
    assert "scipy.sparse" in imported and not imported & set(UNUSED)


def test_a_refusal_keeps_its_status_and_its_message(tmp_path):
    found = run("-m", "concio", "assess", tmp_path / "missing.yaml")
    assert found.returncode == 2 and "missing.yaml" in found.stderr


def test_deferred_methods_and_modules_work_when_called():
    script = """
import dataclasses
from concio.cli import startup
startup.begin(); startup.spare_numpy()
import numpy

@dataclasses.dataclass(frozen=True)
class Pair:
    a: int
    b: int = 2

print(Pair(1), Pair(1) == Pair(1, 2), Pair(1) == Pair(3), numpy.polynomial.Polynomial([1, 2])(3))
Pair(1).a = 5
"""
    found = run("-c", script)
    assert found.stdout.strip() == "Pair(a=1, b=2) True False 7.0"
    assert "FrozenInstanceError" in found.stderr
