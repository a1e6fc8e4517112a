"""A mechanism as blocks with their actions, and its linear analysis by virtual work [C8.7.1.1]."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from concio.codes import kinematics
from concio.mechanisms.motion import Array, Chain
from concio.results.mechanisms import ActionKind, Point3

Slot = tuple[int, int]
"""A place for a tie: the wall that it runs along and the storey, as positions in the project's lists."""
Outline = tuple[int, list[list[Point3]]]
"""A block's number, and the rings of one of its pieces."""


class Stone(Protocol):
    """A masonry's means over FC, in kN/m2, and its weight in kN/m3."""

    @property
    def fd(self) -> float: ...
    @property
    def fhd(self) -> float: ...
    @property
    def tau0d(self) -> float | None: ...
    @property
    def fv0d(self) -> float | None: ...
    @property
    def mu(self) -> float: ...
    @property
    def E(self) -> float: ...
    @property
    def w(self) -> float: ...
    @property
    def FC(self) -> float: ...


class Action(NamedTuple):
    """A force of `size` kN along the unit vector `way`, and the weight W whose mass goes with it."""

    kind: ActionKind
    block: int
    at: Point3
    size: float
    way: Point3 = (0.0, 0.0, -1.0)
    W: float = 0.0
    yields_at: float = 0.0
    """The stretch at which it reaches its size, m."""
    breaks_at: float = math.inf
    unseats_at: float = math.inf
    """The outward movement at which what it stands for falls, m."""
    slot: Slot | None = None
    """Where a stronger tie would add to it."""


def weight(kind: ActionKind, block: int, at: Point3, W: float, unseats_at: float = math.inf) -> Action:
    return Action(kind, block, at, W, W=W, unseats_at=unseats_at)


@dataclass(frozen=True)
class Activation:
    """The first motion, scaled so that no mass moves outward by more than 1."""

    rate: float
    """The θ that gives that motion; its sign is the sense in which the chain opens."""
    dx: Array
    dy: Array
    """Across `outward`, to its left."""
    dz: Array
    levers: Array
    """The work of 1 kN of each action against the motion."""
    resisting: float
    driving: float
    M_star: float
    e_star: float

    @property
    def alpha0(self) -> float:
        return self.resisting / self.driving


@dataclass(frozen=True)
class Body:
    kind: str
    chain: Chain
    actions: Sequence[Action]
    FC: float = kinematics.FC_RIGID
    setback: float = 0.0
    T0: float | None = None
    given_z: float | None = None
    walls: tuple[str, ...] = ()
    storeys: tuple[str, ...] = ()
    wedge_angle: float | None = None
    outlines: Callable[[], list[Outline]] = list

    @property
    def z(self) -> float:
        return max(self.chain.restraint_height, 0.0) if self.given_z is None else self.given_z

    @cached_property
    def arrays(self) -> tuple[Array, NDArray[np.int_], Array, Array, Array]:
        """The actions' points, blocks, sizes, ways and W."""
        table = np.array([(*a.at, a.block, a.size, *a.way, a.W) for a in self.actions]).reshape(-1, 9)
        return table[:, :3], table[:, 3].astype(int), table[:, 4], table[:, 5:8], table[:, 8]

    @cached_property
    def activation(self) -> Activation | None:
        """None where the hinges let no mass move outward."""
        points, blocks, sizes, ways, W = self.arrays
        if (moves := self.chain.start(points, blocks)) is None:
            return None
        dx = moves @ self.chain.outward
        if not abs(W @ dx) > 1e-6 * W.sum():
            return None
        rate = math.copysign(1 / np.abs(dx[W > 0]).max(), W @ dx)
        moves, dx = rate * moves, rate * dx
        levers, driving = -(moves * ways).sum(axis=1), float(W @ dx)
        masses = kinematics.participating(float(W.sum()), driving, float(W @ dx**2))
        dy = moves[:, 1] * self.chain.outward[0] - moves[:, 0] * self.chain.outward[1]
        return Activation(rate, dx, dy, moves[:, 2], levers, float(sizes @ levers), driving, *masses)


def set_back(body: Body, rule: kinematics.Hinge | float, stone: Stone | None, lengths: Sequence[float] = ()) -> Body:
    """The body with its hinges moved into the masonry, by a length or for the strength of `stone`.

    `lengths` are those of the masonry along each hinge, where they are less than the lines'.
    """
    chain, lines = body.chain, body.chain.hinges
    if rule == "edge":
        return body
    if not isinstance(rule, str):
        return moved_in(body, [rule] * len(lines))
    if stone is None:
        raise ValueError("a setback for strength needs a masonry")
    x, y, _ = chain.outward

    def pressure(blocks: tuple[int, ...]) -> float:
        own = [action for action in body.actions if action.block in blocks]
        sideways = abs(sum(a.size * (a.way[1] * x - a.way[0] * y) for a in own)) if chain.spreads else 0.0
        return max(-sum(a.size * a.way[2] for a in own), sideways)

    borne: list[tuple[int, ...]] = [(1, 2), (2,), ()] if len(lines) == 3 else [(n + 1,) for n in range(len(lines))]
    lengths = [*lengths, *(math.dist(*line) for line in lines[len(lengths) :])]
    fd = stone.fd / kinematics.GAMMA_M
    depths = [kinematics.setback(rule, pressure(on), max(a, 0.05), fd) for on, a in zip(borne, lengths, strict=True)]
    # Blocks side by side take the deeper setback, so that their hinges still meet.
    return replace(moved_in(body, [max(depths)] * 2 if len(lines) == 2 else depths), FC=stone.FC)


def moved_in(body: Body, depths: Sequence[float]) -> Body:
    """Hinges on the outer face move inward, and those on the inner face outward. A roller stays."""
    chain, (x, y, _) = body.chain, body.chain.outward

    def shifted(point: Point3, by: float) -> Point3:
        return point[0] + by * x, point[1] + by * y, point[2]

    senses = (-1, 1, 0) if len(depths) == 3 else (-1, -1)
    moves = [sense * depth for sense, depth in zip(senses, depths, strict=False)]
    hinges = tuple((shifted(p, by), shifted(q, by)) for (p, q), by in zip(chain.hinges, moves, strict=True))
    contact = chain.contact and shifted(chain.contact, sum(depths) / len(depths))
    return replace(body, chain=replace(chain, hinges=hinges, contact=contact), setback=body.setback + depths[0])
