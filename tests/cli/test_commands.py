"""`concio site`, `concio example` and the program itself."""

import io
import json
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from concio import load
from concio.cli import example
from concio.cli.terminal import printable

BORBONA = ("42.514", "13.137", "--datum", "ED50")


def test_site_prints_the_hazard_the_spectra_and_what_it_assumed(concio):
    done = concio("site", *BORBONA, "--soil", "c")
    assert done.exit_code == 0
    rows = [line.split() for line in done.stdout.splitlines()]
    ag = next(row[1] for row in rows if row[:1] == ["475"])
    assert float(ag.replace(",", ".")) == pytest.approx(0.258, abs=0.001)
    PGA = next(row[-4:] for row in rows if row[:1] == ["PGA"])
    assert next(row[1:] for row in rows if row[:1] == ["0,00"]) == PGA
    assert "sottosuolo C" in done.stdout
    assert "topografia T1 (--topography)" in done.stdout
    assert "(--soil)" not in done.stdout


@pytest.mark.parametrize("place", [("42,514", "13,137"), ("42.514,", "13.137"), ("--lat", "42,514", "--lon", "13.137")])
def test_coordinates_in_any_form(concio, place):
    done = concio("site", *place, "--json")
    site = json.loads(done.stdout)["site"]
    assert (site["lat"], site["lon"], site["soil"]) == (42.514, 13.137, "A")
    assert "sottosuolo A" in done.stderr


def test_every_option_of_site_reaches_the_results(concio):
    options = "--interpolation ruled --soil B --topography T2 --life 100 --use-class 3 --q 2,5 --altitude 760"
    options += " --snow-zone II --wind-zone 3 --thermal-zone II --code NTC2008"
    results = json.loads(concio("site", *BORBONA, *options.split(), "--json").stdout)
    site = results["site"]
    assert (results["code"], site["datum"], site["interpolation"], site["VR"]) == ("NTC2008", "ED50", "ruled", 150)
    assert (site["soil"], site["SLV"]["ST"], site["SLV"]["spectrum"]["q"]) == ("B", 1.2, 2.5)
    assert [site[action]["zone"] for action in ("snow", "wind", "temperature")] == ["II", 3, "II"]
    shown = concio("site", *BORBONA, *options.split(), "--lang", "en").stdout
    assert all(words in shown for words in ("Horizontal design spectrum", "q = 2.5", "Snow", "Wind"))


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["42.5"], "--lon"),
        (["42.5", "13.1", "--lat", "43"], "--lat"),
        (["48.85", "2.35"], "site"),
        (["north", "13.1"], "site.lat"),
        (["42.5", "13.1", "--soil", "Z"], "site.soil"),
    ],
)
def test_a_bad_site_is_refused(concio, arguments, said):
    done = concio("site", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert said in done.stderr


def test_an_example_is_listed_written_and_never_overwritten(concio):
    assert "school" in concio("example").stdout.split()
    assert concio("example", "school").exit_code == 0
    assert load("school.yaml").walls
    Path("school.yaml").write_text("mine", encoding="utf-8")
    assert concio("example", "school").exit_code == 2
    assert Path("school.yaml").read_text(encoding="utf-8") == "mine"


def test_an_unknown_example_names_the_known(concio):
    done = concio("example", "../school")
    assert done.exit_code == 2
    assert "Gli esempi sono" in done.stderr
    assert list(Path().iterdir()) == []


def test_examples_are_found_inside_an_installed_package(tmp_path, monkeypatch):
    (tmp_path / "concio" / "examples").mkdir(parents=True)
    (tmp_path / "concio" / "examples" / "tower.yaml").touch()
    monkeypatch.setattr(example, "__file__", str(tmp_path / "concio" / "cli" / "example.py"))
    assert list(example.examples()) == ["tower"]


def test_version(concio):
    assert concio("--version").stdout == f"concio {version('concio')}\n"


def test_starting_imports_no_heavy_library():
    script = "import sys, concio.cli as c; c.app; print(*{'numpy', 'numba', 'pydantic', 'jinja2'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""


def test_symbols_are_spelled_and_control_characters_dropped():
    stream = io.TextIOWrapper(io.BytesIO(), encoding="ascii")
    assert printable("ζE ≥ 1, Γ, τ0, m², ç\x1b[2J", stream) == "zetaE >= 1, Gamma, tau0, m2, c [2J"
