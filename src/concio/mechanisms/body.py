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
from concio.project.layout.strips import Strip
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


class Move(NamedTuple):
    dx: float
    dy: float
    """Across `outward`, to its left."""
    dz: float
    lever: float
    """The work of 1 kN of the action against the motion."""


@dataclass(frozen=True)
class Activation:
    """The first motion, scaled so that no mass moves outward by more than 1."""

    rate: float
    """The θ that gives that motion; its sign is the sense in which the chain opens."""
    unscaled: Sequence[tuple[float, float, float, float]]
    """The rows of `moves` for a unit θ."""
    resisting: float
    driving: float
    M_star: float
    e_star: float

    @property
    def alpha0(self) -> float:
        return self.resisting / self.driving

    @property
    def moves(self) -> list[Move]:
        """One for each action."""
        return [Move(*(self.rate * value for value in row)) for row in self.unscaled]


@dataclass(frozen=True)
class Body:
    kind: str
    chain: Chain
    actions: Sequence[Action]
    FC: float = kinematics.FC_RIGID
    setback: float = 0.0
    T0: float | None = None
    given_z: float | None = None
    strips: Callable[[], list[Strip]] = list
    """The walls that it is cut from. Most bodies are tried and dropped, so this and `outlines` wait to be asked."""
    wedge_angle: float | None = None
    outlines: Callable[[], list[Outline]] = list

    @property
    def z(self) -> float:
        return max(self.chain.restraint_height, 0.0) if self.given_z is None else self.given_z

    @cached_property
    def walls(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(strip.name for strip in self.strips()))

    @cached_property
    def storeys(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(strip.storey_name for strip in sorted(self.strips(), key=lambda each: each.storey)))

    @cached_property
    def arrays(self) -> tuple[Array, NDArray[np.int_], Array, Array, Array]:
        """The actions' points, blocks, sizes, ways and W."""
        table = np.array([(*a.at, a.block, a.size, *a.way, a.W) for a in self.actions]).reshape(-1, 9)
        return table[:, :3], table[:, 3].astype(int), table[:, 4], table[:, 5:8], table[:, 8]

    @cached_property
    def activation(self) -> Activation | None:
        """None where the hinges let no mass move outward."""
        if (screws := self.chain.start()) is None:
            return None
        (ox, oy, oz), rows = self.chain.outward, []
        total = driving = squares = resisting = farthest = 0.0
        for action in self.actions:
            (x, y, z), way, W = screws[action.block != 1].at(action.at), action.way, action.W
            dx, lever = x * ox + y * oy + z * oz, -(x * way[0] + y * way[1] + z * way[2])
            rows.append((dx, y * ox - x * oy, z, lever))
            resisting += action.size * lever
            if W > 0:
                total, driving, squares = total + W, driving + W * dx, squares + W * dx * dx
                farthest = max(farthest, abs(dx))
        if not abs(driving) > 1e-6 * total:
            return None
        rate = math.copysign(1 / farthest, driving)
        masses = kinematics.participating(total, rate * driving, rate**2 * squares)
        return Activation(rate, rows, rate * resisting, rate * driving, *masses)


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
