"""From a body to its record: the linear and the nonlinear analysis, and their capacities."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Final

import numpy as np

from concio.assessment.job import Job
from concio.assessment.mechanisms.demand import NOTHING, Demand, demand_at
from concio.codes import kinematics
from concio.mechanisms.body import Activation, Body
from concio.mechanisms.curve import Curve, capacity_curve
from concio.results.base import Capacity, Check, LimitState
from concio.results.mechanisms import Action, DisplacementCheck, Face, MechanismResult, Nonlinear, Point3, Working

SHOWN: Final = 0.07
"""How far a drawing moves the blocks, as a share of their size."""


def _rounded(point: "Point3 | list[float]") -> Point3:
    return round(point[0], 4), round(point[1], 4), round(point[2], 4)


@dataclass(frozen=True)
class Evaluation:
    """Nothing is computed until it is asked for."""

    body: Body
    start: Activation
    demand: Demand | None
    by_displacement: bool

    @property
    def a0_star(self) -> float:
        return kinematics.spectral_acceleration(self.start.alpha0, self.start.e_star, self.body.FC)

    @property
    def stable(self) -> bool:
        return self.start.alpha0 > 1e-9

    @cached_property
    def curve(self) -> Curve:
        return capacity_curve(self.body, self.start) if self.stable else Curve((), 0.0, {"SLV": 0.0, "SLC": 0.0})

    @cached_property
    def linear(self) -> dict[LimitState, Capacity]:
        return self.demand.linear(self.a0_star * self.stable, self.body.T0) if self.demand else {}

    @cached_property
    def nonlinear(self) -> dict[LimitState, DisplacementCheck]:
        return self.demand.nonlinear(self.curve.points, self.curve.limits, self.linear["SLD"]) if self.demand else {}

    @property
    def capacities(self) -> dict[LimitState, Capacity]:
        """Those that enter ζE. What gravity alone brings down has none at any limit state."""
        if self.demand and not self.stable:
            return dict.fromkeys(("SLO", "SLD", "SLV", "SLC"), NOTHING)
        return {**self.linear, **self.nonlinear} if self.by_displacement else self.linear

    @property
    def rank(self) -> tuple[float, float]:
        """Rounded, so that mirror images keep their order."""
        return round(self.capacities["SLV"].zeta, 5) if self.demand else 0.0, round(self.a0_star, 7)

    def record(self, name: str, in_full: bool) -> MechanismResult:
        body, start, curve = self.body, self.start, self.curve
        nonlinear = Nonlinear(
            d0_star=curve.d0,
            d_SLV=curve.limits["SLV"],
            d_SLC=curve.limits["SLC"],
            SLD=self.linear.get("SLD"),
            SLV=self.nonlinear.get("SLV"),
            SLC=self.nonlinear.get("SLC"),
            points=curve.points if in_full else (),
        )
        return MechanismResult(
            kind=body.kind,
            walls=body.walls,
            storeys=body.storeys,
            outward=(body.chain.outward[0] + 0.0, body.chain.outward[1] + 0.0),
            z=body.z,
            host=self.demand.host if self.demand else None,
            T0=body.T0,
            setback=body.setback,
            wedge_angle=body.wedge_angle,
            FC=body.FC,
            alpha0=start.alpha0,
            M_star=start.M_star,
            e_star=start.e_star,
            a0_star=self.a0_star,
            stable=self.stable,
            SLD=self.linear.get("SLD"),
            SLV=self.linear.get("SLV"),
            nonlinear=nonlinear,
            zeta={state: capacity.zeta for state, capacity in self.capacities.items()},
            working=self._working(name) if in_full else None,
        )

    def _working(self, name: str) -> Working:
        body, start = self.body, self.start
        actions = tuple(
            Action(
                kind=each.kind,
                block=each.block,
                at=each.at,
                W=each.W,
                F=(each.size * each.way[0] + 0.0, each.size * each.way[1] + 0.0, each.size * each.way[2] + 0.0),
                dx=move.dx,
                dy=move.dy,
                dz=move.dz,
                work=each.size * move.lever,
            )
            for each, move in zip(body.actions, start.moves, strict=True)
            if each.size or each.W
        )
        return Working(
            hinges=body.chain.hinges,
            contact=body.chain.contact,
            actions=actions,
            resisting=start.resisting,
            driving=start.driving,
            faces=self._faces(),
            check=self._check(name),
        )

    def _faces(self) -> tuple[Face, ...]:
        outlines = self.body.outlines()
        if not outlines:
            return ()
        corners = np.array([point for _, rings in outlines for point in rings[0]])
        blocks = np.array([block for block, rings in outlines for _ in rings[0]])
        fastest = np.abs(self.body.chain.rates(corners, blocks, np.zeros(1))[1]).max()
        angle = math.copysign(min(SHOWN * np.ptp(corners, axis=0).max() / fastest, 0.15), self.start.rate)

        def moved(ring: list[Point3], block: int) -> tuple[Point3, ...]:
            points = np.array(ring)
            by = self.body.chain.displace(points, np.full(len(ring), block), np.array([angle]))[0]
            return tuple(map(_rounded, (points + np.nan_to_num(by)).tolist()))

        return tuple(
            Face(
                block=block,
                rings=tuple(tuple(map(_rounded, ring)) for ring in rings),
                moved=tuple(moved(ring, block) for ring in rings),
            )
            for block, rings in outlines
        )

    def _check(self, name: str) -> Check | None:
        demand, start = self.demand, self.start
        if demand is None:
            return None
        check = self.nonlinear["SLV"] if self.by_displacement else None
        if check and check.T and check.demand is not None:
            kind, clause, formula, unit = "nonlinear", "C8.7.1.2.1.8", "min(0.4 d0*, dr*)", "m"
            inputs = {"d0*": (self.curve.d0, "m"), "T": (check.T, "s")}
            if check.capacity < kinematics.SHARE_OF_D0["SLV"] * self.curve.d0:
                inputs["dr*"] = check.capacity, "m"
            else:
                formula = "0.4 d0*"
            asked, given = check.demand, check.capacity
        else:
            kind, clause, formula, unit = "linear", "C8.7.1.2.1.7", "α0/(e* FC)", "g"
            inputs = {"α0": (start.alpha0, ""), "e*": (start.e_star, ""), "FC": (self.body.FC, "")}
            inputs["q"] = demand.options.q, ""
            asked, given = demand.reduced(demand.seismicity.demand("SLV"), self.body.T0), self.a0_star
        seismic = self.capacities["SLV"]
        return Check(
            kind=f"mechanisms.check_{kind}",
            element=name,
            clause="C8A.4.2.3" if demand.of_2009 else clause,
            formula=formula,
            inputs=inputs | {"z": (demand.z, "m")} | ({"T1": (demand.host.T1, "s")} if demand.host else {}),
            case="SLV",
            demand=asked,
            capacity=given,
            unit=unit,
            passed=seismic.zeta >= 1,
            seismic=Capacity(**seismic.model_dump(include=set(Capacity.model_fields))),
        )


def evaluate(job: Job, bodies: dict[str, Body], top: float = 0.0) -> dict[str, Evaluation]:
    """Of the bodies that can move. `top` stands for the building's height where the file has no storeys."""
    nonlinear = job.project.analysis.mechanisms == "nonlinear"
    return {
        name: Evaluation(body, body.activation, demand_at(job, body.z, body.chain.outward[:2], top), nonlinear)
        for name, body in bodies.items()
        if body.activation
    }
