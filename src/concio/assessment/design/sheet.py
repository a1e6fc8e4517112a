"""The design as it is being made: what every part reads, and where it leaves its elements."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from concio.assessment.design.actions import Actions
from concio.assessment.design.system import Survey
from concio.codes.ductile_concrete import CLASSES
from concio.concrete.design import clauses
from concio.concrete.design.basis import Basis, Trial, governing, worst
from concio.concrete.materials import named
from concio.concrete.section import Reinforced
from concio.results.base import Note, Part
from concio.results.design import BarGroup, Cage, Designed, Quantities

Size = tuple[float, ...]
GROWTH = tuple(
    (b / 100, h / 100)
    for b, h in ((0, 5), (5, 0), (5, 5), (5, 10), (10, 10), (10, 20), (20, 20), (30, 30), (45, 45), (70, 70))
)
"""What is added to b and h in search of a size that works, m."""


@dataclass
class Sheet:
    survey: Survey
    actions: Actions
    mu: float
    """The demand of curvature ductility."""
    elements: dict[str, Designed] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    storey_strength: list[tuple[int, float, float]] = field(default_factory=list)
    """A storey's number, and the shear that one of its columns or piers can take along X and Y."""

    def __post_init__(self) -> None:
        self.structure, self.project, self.options = self.survey.structure, self.survey.project, self.survey.options
        self.rules = CLASSES.get(self.options.ductility)

    def basis(self, concrete: str, steel: str | None = None, buried: bool = False) -> Basis:
        """A foundation stays elastic, whatever the structure does (NTC 7.2.5)."""
        materials = (named(self.project, name, new=True) for name in (concrete, steel or self.options.steel))
        exposure = self.options.ground.exposure if buried and self.options.ground else self.options.exposure
        return Basis(
            next(materials), next(materials), None if buried else self.rules, exposure, self.project.life, self.mu
        )

    def add(
        self, name: str, part: Part, trials: Iterable[Trial], bars: Iterable[BarGroup] = (),
        volume: float = 0.0, formwork: float = 0.0, **more: Any,
    ) -> None:  # fmt: skip
        kept, groups = governing(trials), tuple(bars)
        while name in self.elements:
            name += "′"
        self.elements[name] = Designed(
            part=part,
            utilisation=worst(filter(clauses.counts, kept)),
            checks=tuple(clauses.record(trial, name) for trial in kept),
            bars=groups,
            quantities=Quantities(concrete=volume, steel=sum(group.mass for group in groups), formwork=formwork),
            **more,
        )


def remedy(trials: Iterable[Trial], sizes: Iterable[Size], redone: Callable[[Size], Iterable[Trial]]) -> Size | None:
    """Where `trials` fail, the first of `sizes` with which they pass. No size makes up for too thin a cover."""

    def fail(found: Iterable[Trial]) -> bool:
        return worst(trial for trial in found if trial.kind != "cover") > 1

    rounded = (tuple(round(side, 3) for side in size) for size in sizes)
    return next((size for size in rounded if not fail(redone(size))), None) if fail(trials) else None


def grown(sides: Sequence[float]) -> list[Size]:
    return [(sides[0] + b, sides[1] + h) for b, h in GROWTH]


def thicker(thickness: float) -> list[Size]:
    return [(thickness + more / 100,) for more in (2, 5, 10, 15, 20, 30, 40, 50, 70, 100)]


def cage(section: Reinforced, boundary: float | None = None) -> Cage:
    bars = tuple((round(bar.u, 4), round(bar.v, 4), bar.diameter) for bar in section.bars)
    legs = (int(section.hoops.legs[0]), int(section.hoops.legs[1])) if section.hoops else (2, 2)
    return Cage(b=section.outline.b, h=section.outline.h, cover=section.cover, bars=bars, legs=legs, boundary=boundary)
