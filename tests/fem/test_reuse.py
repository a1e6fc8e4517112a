"""Large structures reuse old factors. Made to do so, small ones give the curves that new factors give."""

import pytest
from buildings import assessed
from stock import building

from concio.fem import nonlinear
from concio.fem.kernels import reuse


def curves(seed, most, monkeypatch):
    made = []

    def factors(*sizes):
        made.append(reuse.no_factors(*sizes))
        return made[-1]

    monkeypatch.setattr(reuse, "worth", lambda _: most)
    monkeypatch.setattr(nonlinear, "no_factors", factors)
    found = assessed(building(seed)).pushover
    assert any(each.spent[0] > 0 for each in made) == (most > 0)
    return found


@pytest.mark.parametrize("seed", range(3))
def test_old_factors_give_the_same_curves(seed, monkeypatch):
    new, old = (curves(seed, most, monkeypatch) for most in (0, 15))
    assert new.keys() == old.keys()
    for name, curve in new.items():
        assert old[name].stop == curve.stop
        assert (old[name].V_max, old[name].SLV.zeta) == pytest.approx((curve.V_max, curve.SLV.zeta), rel=1e-3)
