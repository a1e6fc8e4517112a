"""A curve that outgrows its tables goes on in longer ones, and loses nothing."""

import pytest
from buildings import assessed
from stock import building

from concio.fem import pushover


@pytest.mark.parametrize("seed", range(3))
def test_short_tables_give_the_same_curves(seed, monkeypatch):
    roomy = assessed(building(seed)).pushover
    monkeypatch.setattr(pushover, "_FIRST_ROWS", 2)
    assert max(curve.steps for curve in roomy.values()) > 8
    assert assessed(building(seed)).pushover == roomy
