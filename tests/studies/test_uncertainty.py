"""The study of uncertainty, against closed forms and against files changed by hand."""

import json

import numpy as np
import pytest
from concrete_frames import frame
from scipy import stats
from searched import as_file, house, write
from typer.testing import CliRunner

from concio import InputError, assess
from concio.cli import app
from concio.project import from_data
from concio.results.base import Note
from concio.results.study import Input, Sample
from concio.studies import statistics
from concio.studies.uncertainty import study
from concio.studies.varying import Draw, inputs_of, run_sample
from concio.studies.workers import Lost, Workers

OWN = {"kind": "masonry", "fm": 2.0, "tau0": 0.04, "E": 1200, "G": 400, "w": 20, "knowledge": "LC1"}


def factor(dispersion=None, between=None):
    return Input(vary="fm", material=None, dispersion=dispersion, between=between, placeholder=False)


def test_the_factors_follow_their_laws_and_their_seed():
    inputs = [factor(0.3), factor(between=(0.5, 2.0))]
    drawn = statistics.factors(inputs, 1024, 7)
    assert np.log(drawn[:, 0]).std() == pytest.approx(0.3 * 0.9866, rel=0.005)  # a normal cut at three deviations
    assert (np.median(drawn[:, 0]), drawn[:, 1].mean()) == pytest.approx((1.0, 1.25), rel=0.002)
    assert (statistics.factors(inputs, 100, 7) == drawn[:100]).all()
    assert (statistics.factors(inputs, 100, 8) != drawn[:100]).all()


def test_the_shares_are_the_first_order_indices():
    drawn = statistics.factors([factor(0.2)] * 4, 1024, 0)
    x = np.log(drawn) / np.log(drawn).std(axis=0)
    # The variances are 9, 4, and 3 from an interplay that belongs to no input alone.
    shares, trends, explained = statistics.shares(drawn, 30 + 3 * x[:, 0] - 2 * x[:, 1] + 3**0.5 * x[:, 2] * x[:, 3])
    assert [*shares, explained] == pytest.approx([9 / 16, 4 / 16, 0, 0, 13 / 16], abs=0.02)
    assert trends[0] > 0 > trends[1]
    assert statistics.shares(drawn, np.ones(1024)) is None
    assert statistics.shares(drawn[:8], x[:8, 0]) is None


@pytest.mark.parametrize("cap", [10.0, 0.22])
def test_a_lognormal_capacity_is_recovered_even_where_the_hazard_table_cuts_it(cap):
    PGA = 0.2 * np.exp(0.3 * stats.norm.ppf((np.arange(400) + 0.5) / 400))
    fit = statistics.fragility(np.minimum(PGA, cap), cap < PGA, 400, 0.2 * np.exp(0.5), 0.4)
    assert (fit.median, fit.beta_capacity, fit.beta, fit.at_demand) == pytest.approx((0.2, 0.3, 0.5, 0.8413), rel=0.01)


def test_a_sample_that_did_not_finish_is_never_safe():
    samples = [Sample(factors=(), zeta={"SLV": zeta}) for zeta in (0.0, 1.1, 1.2, 1.3, 1.4, 1.5)]
    spread = statistics.spread([*samples, *[Sample(factors=(), zeta={}, failure="x")] * 2], "SLV", 0.2, None, 0)
    assert (spread.meeting, spread.fragility.floor, spread.fragility.points[0]) == (5 / 8, 3 / 8, (0, 3 / 8))


def flexible(material, G=20, G1=4):
    data = house(("pushover", "out_of_plane"), retrofits={"r": [{"kind": "grout", "type": "rough_stone"}]})
    data["floors"][0] |= {"diaphragm": {"G": G, "thickness": 0.04}, "G1": G1}
    return data | {"materials": {"m": material | {"drift": material.get("drift", {"shear": 0.005, "flexure": 0.01})}}}


def test_a_sample_is_the_file_with_its_values_changed():
    file = as_file(flexible(OWN))
    inputs = inputs_of(file)
    names = ["fm", "tau0", "stiffness", "drift_shear", "drift_flexure", "floor_stiffness", "floor_load"]
    assert [each.vary for each in inputs] == names
    changed = {"fm": 1.6, "tau0": 0.03, "E": 1800, "G": 600, "drift": {"shear": 0.004, "flexure": 0.007}}
    states = assess(from_data(flexible(OWN | changed, G=40, G1=5))).states
    for retrofit in (None, "r"):
        sample = run_sample(Draw(file, retrofit, inputs, (0.8, 0.75, 1.5, 0.8, 0.7, 2.0, 1.25)))
        assert sample.zeta == pytest.approx(states[retrofit or "existing"].zeta, rel=1e-4)
        assert sample.partial == ("SLO", "SLD", "SLC")  # bending out of plane is checked at SLV alone


def test_concrete_and_steel_vary_as_if_the_file_gave_other_strengths():
    file, changed = as_file(frame()), frame()
    changed["materials"]["c"]["fcm"] *= 0.7
    changed["materials"]["s"]["fym"] *= 0.9
    inputs = [each for each in inputs_of(file) if each.material in ("c", "s")]
    expected = assess(from_data(changed)).states["existing"].zeta
    assert run_sample(Draw(file, None, inputs, (0.7, 0.9))).zeta == pytest.approx(expected)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ([{"vary": "fm", "material": "n"}], "no material is named 'n'"),
        ([{"vary": "fcm", "material": "m"}], "'m' has no fcm"),
        ([{"vary": "floor_stiffness"}], "nothing in the building"),
        ([{"vary": "fm"}, {"vary": "fm", "material": "m"}], "an earlier entry"),
        ([{"vary": "fm", "between": [2, 1]}], "not less than"),
    ],
)
def test_an_input_that_would_vary_nothing_is_refused(inputs, cause):
    with pytest.raises(InputError, match=cause):
        study(as_file(house(study={"inputs": inputs})), Workers())


def test_lost_samples_are_counted_and_reported():
    class Unlucky(Workers):
        def each(self, function, tasks):
            return (
                (index, Lost(Note.of("warning", "studies.why_file", detail="gone")) if index < 2 else answer)
                for index, answer in super().each(function, tasks)
            )

    found = study(as_file(house()), Unlucky(), samples=8)
    assert found.unfinished == 2 and "gone" in found.notes[0].text
    assert found.spread["SLV"].fragility.floor == 0.25


def test_the_command_ranks_first_the_input_that_matters(tmp_path):
    inputs = [{"vary": "fm", "dispersion": "1%"}, {"vary": "tau0", "between": [0.4, 1]}]
    file = write(tmp_path / "house.yaml", house(study={"inputs": inputs, "samples": 16}))
    result = CliRunner().invoke(app, ["study", str(file), "--workers", "1"])
    assert result.exit_code == 0, result.output
    found = json.loads((tmp_path / "house-results" / "study.json").read_text(encoding="utf-8"))
    assert found["ranking"] == [1, 0] and found["inputs"][1]["trend"] > 0.7
    assert found["spread"]["SLV"]["nominal"] == pytest.approx(assess(from_data(house())).states["existing"].zeta["SLV"])
    assert all(found["spread"][limit]["fragility"] for limit in ("SLO", "SLD", "SLV", "SLC"))
    assert (tmp_path / "house-results" / "study.html").read_text(encoding="utf-8").count("<svg") == 3
