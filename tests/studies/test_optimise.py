"""The search for the cheapest retrofit."""

import json
import random
from itertools import combinations
from math import inf

import pytest
from buildings import STONE
from concrete_frames import WRAP, frame
from searched import as_file, house, write
from typer.testing import CliRunner

from concio import InputError, assess, load
from concio.cli import app
from concio.project import from_data
from concio.studies.measures import bill, measures_of, neighbours, price
from concio.studies.optimise import optimise
from concio.studies.search import Search
from concio.studies.trial import Finding, Outcome, Trial, run_trial
from concio.studies.workers import Workers

GROUT = {"change": {"kind": "grout"}, "cost": 100}
PLASTER = {"change": {"kind": "reinforced_plaster"}, "cost": 30}
TIES = {"change": {"kind": "ties", "capacity": 40}, "cost": 10}
ANCHORS = {"change": {"kind": "anchors", "capacity": 15, "spacing": 2}, "cost": 20}
PUSH = ("push", "uniform +X")


def allowing(*techniques, run=("pushover",), **more):
    return house(run, optimise={"techniques": list(techniques), **more})


def narrowed(technique, **where):
    return {**technique, "change": technique["change"] | where}


def subsets(count):
    return [frozenset(own) for size in range(count + 1) for own in combinations(range(count), size)]


def test_quantities_follow_the_drawing():
    floors = {"change": {"kind": "replace_floors", "diaphragm": "rigid", "G1": 3, "storeys": "s2"}}
    measures, _ = measures_of(as_file(allowing(GROUT, PLASTER, TIES, ANCHORS, floors)))
    south = [m.cost for m in measures if (m.place, m.storey) == ("south", "s1")]
    face = 9 * 3.4 - 3 * 1.3 * 1.5
    assert south == pytest.approx([100 * face * 0.45, 30 * 2 * face, 10 * 9, 20 * 5])
    assert [(m.storey, m.quantity, m.offer.placeholder) for m in measures if not m.place] == [("s2", 54, True)]


def test_an_untouched_wall_gets_no_works_and_no_plates():
    measures, _ = measures_of(as_file(allowing(GROUT, TIES, untouched="south")))
    where = {kind: {m.place for m in measures if m.offer.change.technique == kind} for kind in ("grout", "ties")}
    assert where == {"grout": {"east", "north", "west"}, "ties": {"north"}}


def test_a_usual_technique_that_does_not_suit_is_left_out_with_its_reason():
    measures, notes = measures_of(as_file(house() | {"materials": {"m": STONE}}))
    assert {measure.offer.change.technique for measure in measures} == {"ties", "anchors"}
    assert [note.values["technique"] for note in notes if "has no type" in note.text] == ["grout", "reinforced_plaster"]


def test_the_bill_reads_back_as_the_same_works():
    data = allowing(GROUT, PLASTER, TIES, ANCHORS)
    measures, _ = measures_of(as_file(data))
    offers = list(dict.fromkeys(measure.offer for measure in measures))
    for seed in range(5):
        chosen = [measures[i] for i in sorted(random.Random(seed).sample(range(len(measures)), 14))]
        project = from_data(data | {"retrofits": {"r": [item.change for item in bill(chosen)]}})
        changes = project.retrofits["r"]
        written = {(c.technique, wall, storey) for c in changes for wall in c.walls for storey in c.storeys}
        assert written == {(m.offer.change.technique, m.place, m.storey) for m in chosen}
        assert price(project, changes, offers) == pytest.approx(sum(m.cost for m in chosen))


@pytest.mark.parametrize(
    ("data", "place", "cause"),
    [
        (allowing(narrowed(GROUT, type="rubble")), "optimise.techniques[1].change.type", "not rubble"),
        (allowing({"change": {"kind": "ties", "target": 0.6}}), "optimise.techniques[1].change.target", "chooses"),
        (allowing({"change": {"kind": "close_openings", "walls": "east"}}), "optimise.techniques[1].cost", "no cost"),
        (
            allowing({"change": {"kind": "close_openings", "walls": "east"}, "cost": 9}, untouched="east"),
            "optimise.techniques[1].change",
            "untouched",
        ),
        (house(intervention={"kind": "local"}), "optimise.target", "sets no"),
        ({key: value for key, value in house().items() if key != "site"}, "site", "no site"),
    ],
)
def test_what_cannot_be_searched_is_refused_with_its_place(data, place, cause):
    with pytest.raises(InputError) as raised:
        optimise(as_file(data), Workers())
    assert raised.value.problems[0].path == place
    assert cause in raised.value.problems[0].cause


@pytest.mark.parametrize(
    ("data", "place", "cause", "meant"),
    [
        (allowing(GROUT, untouched=["east", "sout"]), "optimise.untouched[2]", "wall or column", "south"),
        (frame(optimise={"untouched": "a1"}), "optimise.untouched", "wall or column", "A1"),
        (allowing(narrowed(GROUT, walls="nort")), "optimise.techniques[1].change.walls", "wall", "north"),
        (allowing(TIES, narrowed(GROUT, storeys="S2")), "optimise.techniques[2].change.storeys", "storey", "s2"),
        (
            frame(optimise={"techniques": [{"change": {"kind": "frp_wrap", "columns": "b2", **WRAP}}]}),
            "optimise.techniques[1].change.columns",
            "column",
            "B2",
        ),
        (house(study={"inputs": [{"vary": "fm", "material": "M"}]}), "study.inputs[1].material", "material", "m"),
    ],
)
def test_a_misspelt_name_is_refused_on_loading(data, place, cause, meant):
    with pytest.raises(InputError) as raised:
        from_data(data)
    (problem,) = raised.value.problems
    assert (problem.path, problem.fix) == (place, f"Did you mean '{meant}'?")
    assert problem.cause.startswith(f"no {cause} is named")


def test_a_screening_gives_what_the_full_assessment_gives():
    file, works = as_file(house(("pushover", "mechanisms"))), [{"kind": "ties", "walls": "south", "capacity": 40}]
    areas = (("wall", "east"), PUSH)
    full, screened = run_trial(Trial(file, works)), run_trial(Trial(file, works, areas))
    assert set(screened.findings) == set(areas)
    assert [screened.least(area) for area in areas] == pytest.approx([full.least(area) for area in areas])


def test_it_comes_within_five_percent_of_an_exhaustive_search():
    weak = {"walls": ["east", "west"]}
    data = allowing(
        narrowed(GROUT, **weak), narrowed(PLASTER, storeys="s1", **weak), narrowed(TIES, walls="west", storeys="s1")
    )
    data["analysis"]["pushover"] = {"patterns": ["uniform"], "directions": ["+Y"]}
    file = as_file(data)
    measures, _ = measures_of(file)
    every = {c: run_trial(Trial(file, [i.change for i in bill(measures[k] for k in sorted(c))])) for c in subsets(7)}
    indices = sorted(outcome.zeta for outcome in every.values())
    for target in indices[24::8]:
        search = Search(measures, neighbours(file.project), target, 600, lambda asked: [every[r[0]] for r in asked])
        # The last stage would itself try every cheaper choice.
        search._exhaust = lambda: None
        choice = search.solve()
        assert every[choice].zeta >= target
        assert search.cost(choice) <= 1.05 * min(search.cost(c) for c, each in every.items() if each.zeta >= target)
    found, target = optimise(file, Workers(), indices[64]), indices[64]
    assert found.proved
    assert found.cost == pytest.approx(min(search.cost(c) for c, each in every.items() if each.zeta >= target))


def invented(outcome_of, target):
    measures, _ = measures_of(as_file(allowing(narrowed(GROUT, storeys="s1"))))
    return Search(measures, {}, target, 600, lambda asked: [outcome_of(request[0]) for request in asked])


def test_a_choice_that_did_not_finish_or_breaks_the_static_checks_is_never_taken():
    def outcome_of(choice):
        zeta = 0.9 if choice else 0.3
        finished, static = len(choice) != 1, len(choice) != 2
        return Outcome({PUSH: [Finding(zeta)]}, zeta if finished else None, static, None if finished else "lost")

    search = invented(outcome_of, 0.8)
    assert len(search.solve()) == 3
    assert {len(choice) for choice, _ in search.assessed()} <= {0, 3, 4}


def test_a_wall_that_cannot_be_mended_does_not_stop_the_rest():
    def outcome_of(choice):
        zeta = 0.3 + 0.1 * len(choice)
        return Outcome({PUSH: [Finding(zeta)], ("wall", "east"): [Finding(0.9)]}, zeta)

    search = invented(outcome_of, 1.0)
    search.budget = 1
    assert len(search.solve()) == 4


def test_the_rest_is_strengthened_only_as_far_as_a_wall_that_cannot_be_mended():
    def outcome_of(choice):
        zeta = 0.3 + 0.2 * len(choice)
        return Outcome({PUSH: [Finding(zeta)], ("wall", "east"): [Finding(0.45)]}, min(zeta, 0.45))

    search = invented(outcome_of, 1.0)
    search.budget = 1
    assert len(search.solve()) == 1 and search.stuck[0] == ("wall", "east")
    assert max(len(choice) for choice, _ in search.assessed()) == 1


def test_works_that_spoil_a_wall_are_taken_back():
    def outcome_of(choice):
        # The second measure is the cheapest, and so the first to be taken for the push.
        push, wall = 0.9 if choice & {1, 2} else 0.3, 0.5 if 1 in choice else 0.9
        return Outcome({PUSH: [Finding(push)], ("wall", "east"): [Finding(wall)]}, min(push, wall))

    search = invented(outcome_of, 0.8)
    search.budget = 1
    assert search.solve() == {2} and search.stuck is None
    assert {1} in [choice for choice, _ in search.assessed()]


@pytest.mark.parametrize("seed", range(10))
def test_with_room_for_every_choice_the_answer_is_exact(seed):
    rng = random.Random(seed)
    table = {choice: rng.uniform(0.2, 0.9) for choice in subsets(4)}
    search = invented(lambda choice: Outcome({PUSH: [Finding(table[choice])]}, table[choice]), 0.8)
    choice = search.solve()
    least = min((search.cost(each) for each, zeta in table.items() if zeta >= 0.8), default=inf)
    assert search.proved
    assert (search.cost(choice) if search.meets(choice) else inf) == pytest.approx(least)


@pytest.mark.parametrize(("target", "undecided"), [(0.8, True), (0.8, False), (1.0, True), (1.0, False)])
def test_nothing_is_proved_while_a_cheaper_choice_did_not_converge(target, undecided):
    def outcome_of(choice):
        if choice == {1}:
            return Outcome({}, failure="lost", undecided=undecided)
        zeta = 0.9 if len(choice) > 1 else 0.3
        return Outcome({PUSH: [Finding(zeta)]}, zeta)

    search = invented(outcome_of, target)
    assert len(search.solve()) == 2 and search.proved != undecided


def test_the_entry_that_it_writes_passes_an_ordinary_assessment(tmp_path):
    data = allowing({"change": ANCHORS["change"] | {"spacing": "100 cm"}}, run=("mechanisms",))
    data["name"], data["retrofits"] = "<b>house", {"all": [ANCHORS["change"] | {"spacing": 1}]}
    file = write(tmp_path / "house.yaml", data)
    before = file.read_bytes()
    result = CliRunner().invoke(app, ["optimise", str(file), "--target", "0,5", "--workers", "1", "--trials", "10"])
    assert result.exit_code == 0, result.output
    assert file.read_bytes() == before
    out = tmp_path / "house-results"
    found = json.loads((out / "optimisation.json").read_text(encoding="utf-8"))
    assert found["rivals"]["all"]["cost"] == 2 * 30 * 50 > found["cost"] > 0
    costs, indices = zip(*((point["cost"], point["zeta"]) for point in found["curve"]), strict=True)
    assert (list(costs), list(indices)) == (sorted(set(costs)), sorted(set(indices)))
    page = (out / "optimisation.html").read_text(encoding="utf-8")
    assert "segnaposto" in page and "<svg" in page and "<b>house" not in page

    del data["retrofits"]
    lines = [f"{key}: {json.dumps(value)}\n" for key, value in data.items()]
    file.write_text("".join(lines) + (out / "retrofit.yaml").read_text(encoding="utf-8"), encoding="utf-8")
    assert assess(load(file)).states["optimised"].zeta["SLV"] == pytest.approx(found["zeta"]) and found["zeta"] >= 0.5


def test_the_columns_of_a_frame_are_wrapped_where_they_are_weak():
    data = frame(
        heights=(3.0, 3.0), optimise={"techniques": [{"change": {"kind": "frp_wrap", "joints": True, **WRAP}}]}
    )
    states = assess(from_data(data | {"retrofits": {"all": [data["optimise"]["techniques"][0]["change"]]}})).states
    before, after = (states[name].zeta["SLV"] for name in ("existing", "all"))
    found = optimise(as_file(data), Workers(), (before + after) / 2, trials=1)
    assert found.reached and before < found.target <= found.zeta
    assert 0 < found.cost <= 8 * 3 * 400


def test_a_target_out_of_reach_is_said_so(tmp_path):
    file = write(tmp_path / "house.yaml", allowing(narrowed(GROUT, walls="west")))
    result = CliRunner().invoke(app, ["optimise", str(file), "--workers", "1", "--lang", "en"])
    assert result.exit_code == 4
    assert "= 1.000 is not reached" in result.output and "out of reach" in result.output
    entry = (tmp_path / "house-results" / "retrofit.yaml").read_text(encoding="utf-8")
    assert "NOT reached" in entry and "optimised" not in entry


def test_a_file_of_the_user_is_not_overwritten(tmp_path):
    file = write(tmp_path / "retrofit.yaml", allowing(GROUT))
    result = CliRunner().invoke(app, ["optimise", str(file), "--out", str(tmp_path), "--lang", "en"])
    assert result.exit_code == 2 and "left as it is" in result.output
