"""The search for an external frame: its facades and its size."""

import json
from itertools import combinations

import pytest
from concrete_frames import MATERIALS, frame
from searched import as_file, house, write
from typer.testing import CliRunner

from concio import InputError, assess, load
from concio.cli import app
from concio.project import from_data
from concio.report.html import render
from concio.report.studies import describe_optimisation
from concio.results.study import Optimisation
from concio.studies.measures import bill, cost_of, measures_of
from concio.studies.search import Search
from concio.studies.trial import REST, Finding, Outcome, Trial, run_trial

HOOPS = {"diameter": "10 mm", "spacing": 0.08, "hooks": 135}
SOUTH = {"name": "S", "from": [0, 0], "to": [5, 0]}
EAST = {"name": "E", "from": [5, 0], "to": [5, 4]}
NORTH = {"name": "N", "from": [0, 4], "to": [5, 4]}


def external(side=0.25, **more):
    return {
        "kind": "external_frame", "material": "new", "steel": "rebar", "spacing": 5,
        "columns": {"b": side, "h": side, "bars": {"around": "8x16"}, "stirrups": HOOPS},
        "beams": {"b": 0.25, "h": 0.4, "bars": {"top": "3x16", "bottom": "3x16"}, "stirrups": HOOPS},
        "connectors": {"diameter": "32 mm", "length": 0.08}, **more,
    }  # fmt: skip


def offering(*changes, **more):
    return frame(run=("spectrum",), optimise={"techniques": [{"change": each} for each in changes], **more})


def places(data):
    return [measure.place for measure in measures_of(as_file(data))[0]]


def test_a_facade_costs_its_concrete():
    measures, _ = measures_of(as_file(offering(external())))
    columns = 2 * 3 * 0.25**2
    assert [m.quantity for m in measures] == pytest.approx([columns + length * 0.1 for length in (5, 4, 5, 4)])
    (item,) = bill(measures[::2])
    assert (item.unit, item.placeholder, item.cost) == ("m3", True, pytest.approx(2000 * 2 * (columns + 0.5)))
    assert item.change["facades"] == [SOUTH | {"name": "F1"}, {"name": "F3", "from": [5, 4], "to": [0, 4]}]


def test_shared_corners_and_rails_that_are_left_out_are_counted_as_the_model_weighs_them():
    door = SOUTH | {"clear": [{"at": 2, "width": 1, "height": 2.2}]}
    rails = external()["beams"] | {"height": 1.5}
    data = offering(external(facades=[door, EAST, NORTH], rails=rails, joined_corners=True, spacing=2))
    chosen = measures_of(as_file(data))[0][:2]
    (item,) = bill(chosen)
    state = assess(from_data(data | {"retrofits": {"r": [item.change]}})).states["r"]
    assert item.quantity == pytest.approx(state.external.weight / 25)
    assert item.cost == pytest.approx(cost_of(chosen)) != sum(each.cost for each in chosen)


def test_no_facade_is_tied_to_what_is_untouched():
    assert places(offering(external(), untouched="A1")) == ["F2", "F3"]
    walled = house(optimise={"techniques": [{"change": external()}], "untouched": "east"})
    walled["materials"] |= MATERIALS
    assert places(walled) == ["F1", "F3", "F4"]


def test_with_no_techniques_each_frame_of_the_retrofits_is_offered():
    data = frame(retrofits={"a": [external(facades=[SOUTH])], "b": [external(0.3, facades=[SOUTH, NORTH])]})
    assert [place for place in places(data) if place in "SN"] == ["S", "S", "N"]


def test_a_frame_is_sized_for_the_target_of_the_search_at_least():
    measures, _ = measures_of(as_file(offering(external(target=0.6))))
    assert [bill(measures, target)[0].change["target"] for target in (0.5, 0.8, 0.8123, 2)] == [0.6, 0.8, 0.813, 1.5]


@pytest.mark.parametrize(
    ("change", "key"),
    [(external(steel="rebars"), "steel"), (external(facades=[SOUTH | {"top": "S1"}]), "facades[1].top")],
)
def test_its_names_are_checked_on_loading(change, key):
    with pytest.raises(InputError) as raised:
        from_data(offering(change))
    assert [problem.path for problem in raised.value.problems] == [f"optimise.techniques[1].change.{key}"]


def test_it_comes_within_five_percent_of_an_exhaustive_search():
    file = as_file(offering(*(external(side, facades=[SOUTH, EAST, NORTH]) for side in (0.25, 0.35))))
    measures, _ = measures_of(file)
    choices = {frozenset(own) for size in ((0, 1, 2), (3, 4, 5)) for n in range(4) for own in combinations(size, n)}
    every = {c: run_trial(Trial(file, [i.change for i in bill(measures[k] for k in sorted(c))])) for c in choices}
    chosen = set()
    for target in sorted({round(outcome.zeta - 1e-4, 4) for outcome in every.values()}):
        search = Search(measures, {}, target, 600, lambda asked: [every[request[0]] for request in asked])
        # The last stage would itself try every cheaper choice.
        search._exhaust = lambda: None
        chosen.add(choice := search.solve())
        assert every[choice].zeta >= target
        assert search.cost(choice) <= 1.05 * min(search.cost(c) for c, each in every.items() if each.zeta >= target)
    assert len({len(choice) for choice in chosen}) > 2
    assert {measures[index].offer.number for choice in chosen for index in choice} >= {0, 1}


def test_a_target_that_no_frame_reaches_is_proved_out_of_reach():
    measures, _ = measures_of(as_file(offering(*(external(side) for side in (0.25, 0.3, 0.35, 0.4)))))
    search = Search(measures, {}, 1.0, 600, lambda asked: [Outcome({REST: [Finding(0.5)]}, 0.5) for _ in asked])
    assert not search.solve() and search.proved
    assert len(search.tried) == 1 + 4 * 15


def test_the_choice_is_an_ordinary_entry_and_shows_in_the_report(tmp_path):
    data = offering(external(0.35, facades=[SOUTH, NORTH]))
    file, out = write(tmp_path / "frame.yaml", data), tmp_path / "frame-results"
    assert CliRunner().invoke(app, ["optimise", str(file), "--target", "0.85", "--workers", "1"]).exit_code == 0
    found = Optimisation.model_validate_json((out / "optimisation.json").read_bytes())
    italian = (out / "optimisation.html").read_text(encoding="utf-8")
    assert all(word in italian for word in ("Telaio esterno", "facciate", "m³", "0,35"))
    english = render(describe_optimisation(found, "en"))
    assert all(word in english for word in ("External frame", "facades", "m³", "0.35"))

    lines = [f"{key}: {json.dumps(value)}\n" for key, value in data.items()]
    file.write_text("".join(lines) + (out / "retrofit.yaml").read_text(encoding="utf-8"), encoding="utf-8")
    state = assess(load(file)).states["optimised"]
    assert tuple(state.external.facades) == found.works[0].places in (("S",), ("N",))
    assert state.zeta["SLV"] == pytest.approx(found.zeta) and found.zeta >= 0.85 > found.before
