"""Large structures reuse old factors. Made to do so, small ones give the curves that new factors give."""

import pytest
from buildings import assessed
from stock import building

from concio.fem.kernels import reuse
from concio.fem.pushover import Run


def curves(seed, most, monkeypatch):
    spent, go = [], Run.go

    def watched(run, solver):
        go(run, solver)
        spent.append(solver.machine.factors.spent[0])

    with monkeypatch.context() as patch:
        patch.setattr(reuse, "worth", lambda _: most)
        patch.setattr(Run, "go", watched)
        found = assessed(building(seed)).pushover
    assert (max(spent) > 0) == (most > 0)
    return found


@pytest.mark.parametrize("seed", range(3))
def test_old_factors_give_the_same_curves(seed, monkeypatch):
    new, old = (curves(seed, most, monkeypatch) for most in (0, 15))
    assert new.keys() == old.keys()
    for name, curve in new.items():
        assert old[name].stop == curve.stop
        assert (old[name].V_max, old[name].SLV.zeta) == pytest.approx((curve.V_max, curve.SLV.zeta), rel=1e-3)
