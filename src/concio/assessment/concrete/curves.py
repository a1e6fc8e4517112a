"""The limit states of the capacity curves of a structure with concrete members, ductile and brittle (C8.7.2.2.3)."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from math import inf
from typing import cast

import numpy as np

from concio.assessment.concrete import records
from concio.assessment.concrete.bending import Bending
from concio.assessment.concrete.frame import STATIONS, Frame
from concio.assessment.concrete.history import TINY, History, Steps, joint_actions
from concio.assessment.concrete.joints import Joints
from concio.assessment.concrete.records import Outcome, record
from concio.assessment.curve_check import Limit, check_limit, curve_notes, displacement_demand, frame_limits
from concio.assessment.gravity import listed
from concio.assessment.job import Job
from concio.assessment.linear.search import search_all
from concio.codes.concrete_members import GAMMA_ROTATION, LIFE_SAFETY, implied_q
from concio.codes.linear_analysis import OPERATIONAL_SHARE
from concio.codes.spectrum import Spectrum
from concio.fem.strength import Array
from concio.results.base import LIMIT_STATES, Behaviour, Capacity, Check, Governing, LimitState, Note
from concio.results.concrete import FrameChecks, FrameCurve, Least
from concio.results.pushover import Criterion, CurveCheck, CurveResult, Event

ROTATION = "C8.7.2.1, C8.7.2.3.3", "θ ≤ 3/4 θu; θu = k θ[C8.7.2.1]/γel"
AT_ONCE = 1_000_000
"""Curves are read side by side while their members times their points stay under this: about 500 MB."""


def _limit(reached: Array | float, criterion: str) -> Limit:
    return float(np.min(reached)), cast(Criterion, criterion)


def _least(*limits: Limit) -> Limit:
    return min(limits, key=lambda limit: limit[0])


def _weaker(*checks: CurveCheck | None) -> CurveCheck:
    return min((check for check in checks if check), key=lambda check: (check.zeta or 0.0, check.capacity))


class Curves:
    def __init__(self, job: Job, frame: Frame, joints: Joints) -> None:
        self.job, self.frame, self.joints, self.mixed = job, frame, joints, bool(frame.structure.placed)
        pushes = {name: each for name, each in job.pushes.items() if each.record.converged and each.record.steps}
        size = len(frame.names) * max((len(each.record.points) for each in pushes.values()), default=1)
        with ThreadPoolExecutor(max(min(os.cpu_count() or 1, AT_ONCE // size), 1)) as pool:
            self.histories = dict(zip(pushes, pool.map(partial(History, frame, joints), pushes.values()), strict=True))
        self.records = {name: self._check(name, history) for name, history in self.histories.items()}

    def _first(self, reached: Array) -> str | None:
        return self.frame.names[int(reached.round(9).argmin())] if reached.min() < inf else None

    def _ductile_limits(self, curve: CurveResult, history: History) -> tuple[CurveResult, dict[LimitState, Limit]]:
        """With masonry walls the curve keeps their bilinear and their limits, and gets only those of the members."""
        ultimate, own = _limit(history.ultimate, "rotation"), dict[LimitState, Limit]()
        if not self.mixed:
            curve, own = frame_limits(curve, ultimate)
        none = _limit(inf, "end_of_curve")
        SLC = own.get("SLC", ultimate)
        SLV = _least(_limit(history.life_safety, "rotation"), own.get("SLV", none), SLC)
        drift = _limit(history.drift_reached(self.frame.project.analysis.drift_limit), "storey_drift")
        # A given strength has no yield rotation, so the bilinear's yield stands for it.
        bilinear = own.get("SLD", none) if self.frame.given.any() else none
        SLD = _least(_limit(history.yielding, "yield_rotation"), drift, bilinear, _limit(SLV[0], "SLV"))
        limits = _limit(OPERATIONAL_SHARE * SLD[0], "share_of_SLD"), SLD, SLV, SLC
        return curve, {state: limit for state, limit in zip(LIMIT_STATES, limits, strict=True) if limit[0] < inf}

    def _offer(self, state: LimitState, behaviour: Behaviour, name: str, check: CurveCheck, first: str | None) -> None:
        if check.zeta is not None:
            capacity = {key: getattr(check, key) for key in Capacity.model_fields}
            elements = (first,) if first else ()
            found = Governing(behaviour=behaviour, analysis="pushover", name=name, elements=elements, **capacity)
            self.job.found.offer(state, found)

    def _check(self, name: str, history: History) -> FrameCurve:
        found, seismicity, frame = self.job.found, self.job.seismicity, self.frame
        curve, limits = self._ductile_limits(found.curves[name], history)
        ductile = {state: check_limit(curve, limit, seismicity, state) for state, limit in limits.items()}
        by_drift = "SLD" in limits and limits["SLD"][1] == "storey_drift"
        reached: dict[LimitState, Array] = dict(
            zip(LIMIT_STATES, (history.yielding, history.yielding, history.life_safety, history.ultimate), strict=True)
        )
        for state, check in ductile.items():
            own = reached[state]
            first = self._first(own) if own.min() <= limits[state if state != "SLO" else "SLD"][0] else None
            self._offer(state, "drift" if by_drift and state in ("SLO", "SLD") else "ductile", name, check, first)
        failure = _least(_limit(history.shear, "shear"), _limit(history.joint, "joint"))
        first_brittle = self._first(np.minimum(history.shear, history.joint))
        states: tuple[LimitState, ...] = ("SLV", "SLC") if first_brittle else ()
        brittle = {state: check_limit(curve, failure, seismicity, state) for state in states}
        for state, check in brittle.items():
            self._offer(state, "brittle", name, check, first_brittle)

        update: dict[str, object] = {}
        for state in ductile.keys() | brittle.keys():
            update[state] = weakest = _weaker(curve.check(state), ductile.get(state), brittle.get(state))
            if state == "SLC":
                update["d_SLC"] = weakest.capacity
        last = min(limits["SLC"][0] if "SLC" in limits else inf, curve.d_SLC or inf, history.d[-1])
        order = np.argsort(history.hinges.round(9), axis=None, kind="stable")[: (history.hinges <= last).sum()]
        formed = zip(order.tolist(), history.hinges.flat[order].tolist(), strict=True)
        hinges = tuple((frame.names[k // 2], k % 2 + 1, d) for k, d in formed)
        if hinges and not self.mixed:
            member, _, d = hinges[0]
            V = float(np.interp(d, *np.array(curve.points).T))
            update["first_yield"] = Event(element=member, damage="flexure_yield", d=d, V=V)
        found.curves[name] = curve.model_copy(update=update)

        ductility = q = None
        if not self.mixed and curve.dy_star and curve.T_star:
            ductility = limits["SLV"][0] / (curve.Gamma * curve.dy_star)
            q = implied_q(ductility, curve.T_star, seismicity.demand("SLV").TC) if seismicity else None
        storeys = frame.project.storeys
        return FrameCurve(
            ductile=ductile,
            brittle=brittle.get("SLV"),
            first_ductile=self._first(history.life_safety),
            first_brittle=first_brittle,
            ductility=ductility,
            q=q,
            hinges=hinges,
            soft_storeys=tuple(storeys[index].name for index in history.soft_storeys(last)),
            drifts={storeys[k].name: float(np.interp(last, history.d, each)) for k, each in history.drifts.items()},
        )

    def notes(self) -> list[Note]:
        found = curve_notes({name: self.job.found.curves[name] for name in self.records}, "NTC2018")
        soft = dict.fromkeys(storey for each in self.records.values() for storey in each.soft_storeys)
        if soft:
            curves = listed([name for name, each in self.records.items() if each.soft_storeys])
            found.append(Note.of("warning", "concrete.soft_storey", storeys=", ".join(soft), curves=curves))
        return [note for note in found if not (self.mixed and note.key.startswith("curves."))]

    def weakest(self, axis: str) -> str | None:
        """The curve along an axis with the least ζE at SLV, then the least ductile one, then the least displacement."""

        def weakness(name: str) -> list[float]:
            checks = [check for check in (curves[name].SLV, self.records[name].ductile.get("SLV")) if check]
            return [*(round(check.zeta or 0.0, 9) for check in checks), checks[0].capacity]

        curves = self.job.found.curves
        own = [name for name in self.records if curves[name].SLV and (curves[name].direction or "")[1:] == axis]
        return min(own, key=weakness, default=None)

    def check_spans(self) -> None:
        """No hinge forms within a span, so its strength is checked: under gravity, and at the ductile SLV."""
        frame, found = self.frame, self.job.found
        if frame.is_column[frame.barred].all():
            return
        bending = Bending(frame)
        within = (bending.station % (STATIONS.size - 1) > 0) & ~frame.is_column[bending.owner]

        def overloaded(forces: Array) -> list[str]:
            moments = bending.values(forces[:, :, None])[:, 0] + bending.direct
            used = bending.compare(moments, 0 * moments, forces[:, 0], 0 * forces[:, 0])[0]
            return [frame.names[row] for row in np.unique(bending.owner[within & (used > 1)]).tolist()]

        if fallen := overloaded(next(iter(self.histories.values())).forces_at(0.0)):
            nothing = Capacity(PGA=0, TR=0, zeta=0, zeta_TR=0)
            failure = Governing(
                behaviour="gravity", analysis="gravity", name="", elements=tuple(fallen), **dict(nothing)
            )
            for state in LIMIT_STATES:
                found.offer(state, failure)
            found.notes.append(Note.of("warning", "concrete.span_fails", members=listed(fallen)))
        later: list[str] = []
        for name in filter(None, map(self.weakest, "XY")):
            history, limit = self.histories[name], self.records[name].ductile.get("SLV")
            later += overloaded(history.forces_at(limit.capacity if limit else history.d[-1]))
        if later := [name for name in dict.fromkeys(later) if name not in fallen]:
            found.notes.append(Note.of("warning", "concrete.span_yields", members=listed(later)))

    def _demands(self, spectrum: Spectrum) -> Array:
        return np.array([displacement_demand(self.job.found.curves[name], spectrum) for name in self.histories])

    def _indices(self, reached: Array) -> dict[int, Capacity]:
        """Each member's ζE, from the displacements (curve, member) at which it reaches a limit."""
        rows = np.flatnonzero(np.isfinite(reached).any(axis=0))
        if self.job.seismicity is None or not rows.size:
            return {}

        def used(spectrum: Spectrum) -> Array:
            asked = np.minimum(self._demands(spectrum), 1 / TINY)[:, None] + 2 * TINY
            return np.asarray((asked / np.maximum(reached[:, rows], TINY)).max(axis=0))

        return dict(zip(rows.tolist(), search_all(self.job.seismicity, "SLV", used), strict=True))

    def _working(self, kind: str, least: Least, reached: Array) -> Check:
        """The weakest of a group at the SLV demand; or where its curve ends or it breaks, if that comes first."""
        assert self.job.seismicity is not None
        frame, row = self.frame, self.frame.names.index(least.element)
        asked = np.minimum(self._demands(self.job.seismicity.demand("SLV")), 1 / TINY)
        number = int((asked / np.maximum(reached[:, row], TINY)).argmax())
        name, history = list(self.histories.items())[number]
        d = float(min(asked[number], history.d[-1], inf if kind == "rotation" else reached[number, row]))
        forces, place = history.up_to(history.forces(), d), {"dc": (1000 * d, "mm")}
        if kind == "joint":
            actions = joint_actions(self.joints, history.forces(), history.elastic())
            V, strength, N = (history.up_to(each, d)[-1] for each in actions)
            k = int(np.where(self.joints.owner == row, V / np.maximum(strength, TINY), -inf).argmax())
            inputs = records.joint_inputs(self.joints, k, N[k]) | place
            source = records.joint_source(self.joints, k)
            return record(kind, least.element, source, inputs, (V[k], strength[k]), "kN", name, least.capacity)
        steps, own = Steps(frame, forces, history.up_to(history.deformations(), d)), int(frame.barred.searchsorted(row))
        kind = f"{frame.members[row].kind}_{kind}"
        if kind.endswith("shear"):
            used = steps.shear_used()[:, -1]
            zone = int(used[:, own].max(axis=(1, 2)).argmax())
            at, capacities = records.worst_at(used[zone], own), frame.zones[zone][0]
            inputs, VR = records.shear_inputs(capacities, steps.N[-1], steps.Lv[-1], steps.ductility(zone)[-1], at)
            sides = float(np.hypot(*used[zone][own, :, at[2]])) * VR, VR
            return record(kind, least.element, records.SHEAR, inputs | place, sides, "kN", name, least.capacity)
        used, of = steps.rotation_used()[-1], frame.ends.of
        at = records.worst_at(used, own)
        side, limit = (own, at[1], 0), steps.theta_u[-1][at]
        inputs = {
            "ν": (steps.nu[-1][side], ""), "Lv": (steps.span[-1][at], "m"), "h": (of["h"][side], "m"),
            "fc": (of["fc"][side], "MPa"), "α ρsx fyw/fc": (of["confinement"][side], ""),
            "k": (of["details"][side] * frame.ends.lap[at], ""), "γel": (GAMMA_ROTATION, ""),
            "θy": (1000 * steps.theta_y[-1][at], "mrad"), "θu": (1000 * limit, "mrad"), **place,
        }  # fmt: skip
        theta = float(np.hypot(*used[own, :, at[2]])) * max(limit, TINY)
        sides = 1000 * theta, 1000 * LIFE_SAFETY * limit
        return record(kind, least.element, ROTATION, inputs, sides, "mrad", name, least.capacity)

    def outcome(self) -> Outcome:
        frame, histories = self.frame, self.histories.values()
        reached = {
            "rotation": np.array([each.life_safety for each in histories]),
            "shear": np.array([each.shear for each in histories]),
            "joint": np.array([each.joint for each in histories]),
        }
        ductile, brittle, joints = map(self._indices, reached.values())
        result: FrameChecks = records.summary(frame, ductile, brittle, self.joints, joints)
        checks = []
        for group, modes in result.summary.items():
            for mode, least in modes.items():
                kind = "joint" if group.endswith("joints") else "rotation" if mode == "ductile" else "shear"
                checks.append(self._working(kind, least, reached[kind]))
        diagrams = {}
        for axis in "XY":
            if (name := self.weakest(axis)) and (check := self.job.found.curves[name].SLV):
                history = self.histories[name]
                forces = history.forces_at(check.capacity)[None]
                diagrams[axis] = name, frame.diagrams(forces) + frame.spans
        return Outcome(result.model_copy(update={"checks": tuple(checks)}), diagrams)
