"""The design of a new building: its behaviour, the governing checks, and in the appendix the bars of every element."""

from collections.abc import Iterator, Sequence

from concio.report.document import (
    Block,
    Cell,
    Facts,
    Figure,
    Heading,
    Number,
    Paragraph,
    Prose,
    Table,
    Text,
    mm,
    significant,
)
from concio.report.figures import design as figures
from concio.report.figures.design_sections import sections
from concio.report.words import Words, joined, toned, without_empty_columns
from concio.report.working import working
from concio.results.base import Check, Part
from concio.results.design import BarGroup, Cage, Designed, SeismicDesign
from concio.results.state import State

_SERVICE = ("characteristic", "frequent", "quasi_permanent")
_MOST_SECTIONS, _MOST_PLANS = 12, 6


def _used(ratio: float) -> Number:
    """One just over 1 is not allowed to round down to it."""
    return Number(ratio, ".2f" if ratio <= 1 or ratio >= 1.01 else ".4f", tone="bad" if ratio > 1 else "plain")


def _part(part: str, w: Words) -> Text:
    return w(f"design.part_{part}")


def in_brief(state: State, w: Words) -> Iterator[Block]:
    """The verdict, for the first page and the screen."""
    used, seismic = state.utilisation, state.seismic_design
    if used is None or seismic is None:
        return
    values: dict[str, Cell] = {"max": _used(used.max), "check": w(used.kind), "element": used.element}
    if used.failing:
        yield Paragraph(toned(w("design.failing", count=len(used.failing), **values), "bad"))
    else:
        yield Paragraph(toned(w("design.passing", **values), "good" if state.complete else "caution"))
    rows: list[tuple[Prose, Cell]] = [(w("design.behaviour"), w(f"design.class_{seismic.ductility}", q=seismic.q))]
    rows += [(w("design.used_in", part=_part(part, w)), _used(ratio)) for part, ratio in used.by_part.items()]
    if total := state.quantities.get("total"):
        rows.append((w("design.quantities"), w("design.quantities_are", **dict(total))))
    yield Facts(tuple(rows))


def _behaviour(seismic: SeismicDesign, w: Words) -> Iterator[Block]:
    def regular(flag: bool) -> Text:
        return w("design.regular" if flag else "design.irregular")

    rows: list[tuple[Prose, Cell]] = [
        (w("design.type_along", axis=axis), w("design.type_is", kind=w(f"design.type_{kind}"), share=100 * share))
        for axis, kind, share in zip("XY", seismic.types, seismic.wall_share, strict=True)
    ]
    factors = {key: getattr(seismic, key) for key in ("redundancy", "q0", "kw", "KR", "q_limit")}
    rows += [
        (w("design.period_ratio"), Number(seismic.period_ratio, ".2f")),
        (w("design.in_plan"), regular(seismic.regular_in_plan)),
        (w("design.in_height"), regular(seismic.regular_in_height)),
        (w("design.unmet"), ", ".join(seismic.irregularities) or None),
        (w("design.q_limit"), w("design.q_elastic" if seismic.ductility == "none" else "design.q_limit_is", **factors)),
        (w("design.behaviour"), w(f"design.class_{seismic.ductility}", q=seismic.q)),
    ]
    if seismic.mu_phi:
        rows.append((w("design.mu_phi"), Number(seismic.mu_phi, ".2f")))
    yield Facts(tuple(rows))
    table: list[list[Cell]] = [
        [name, *(Number(V, ".0f") for V in each.shear), *(Number(theta, ".3f") for theta in each.theta),
         Number(each.torsion_ratio, ".2f"), mm(each.drift), mm(each.drift_limit)]
        for name, each in seismic.storeys.items()
    ]  # fmt: skip
    heads = ["@design.storey", "V~X~ [kN]", "V~Y~ [kN]", "θ~X~", "θ~Y~", "r²/l~s~²", "d~r~ [mm]", "d~r,lim~ [mm]"]
    yield w.table(w("design.caption_storeys", state=seismic.drift_state), heads, table)


def _worded(check: Check, part: Part, w: Words) -> Check:
    """With its case, and the name that Concio gave the raft, in the report's language."""
    case = str(w(f"design.case_{check.case}")) if check.case in _SERVICE else check.case
    return check.model_copy(update={"case": case, "element": str(_part(part, w)) if part == "raft" else check.element})


def _checks(part: Part, checks: Sequence[Check], w: Words) -> Table:
    rows: list[list[Cell]] = [
        [
            w(check.kind),
            check.element,
            check.case or None,
            significant(check.demand, 0),
            significant(check.capacity if check.capacity > 1e-5 else 0.0, 0),
            check.unit or None,
            toned(w("linear.met"), "good") if check.passed else toned(w("linear.not_met"), "bad"),
        ]
        for check in (_worded(each, part, w) for each in checks)
    ]
    heads = [f"@linear.{key}" for key in ("check", "element", "case", "demand", "capacity", "unit", "outcome")]
    return without_empty_columns(w.table(w("design.caption_checks", part=_part(part, w)), heads, rows))


def _envelopes(state: State, part: Part, w: Words) -> Iterator[Block]:
    """Of the beam with the largest moment."""
    spans = {name: each for name, each in state.designed.items() if each.part == part and each.envelope}
    peaks = {name: max(*e.envelope.M_max, *(-M for M in e.envelope.M_min)) for name, e in spans.items() if e.envelope}
    if peaks:
        line = max(peaks, key=peaks.__getitem__).rpartition("/")[0]
        own = [each for name, each in spans.items() if name.rpartition("/")[0] == line]
        yield Figure(w("design.caption_envelope", beam=line), figures.envelopes(own, w))


def _raft(state: State, w: Words) -> Iterator[Block]:
    cells = state.raft
    soil = [
        (w("design.map_pressure"), [cell.pressure for cell in cells], [cell.linked for cell in cells]),
        (w("design.map_settlement"), [1000 * cell.settlement for cell in cells], [False] * len(cells)),
    ]
    yield Figure(w("design.caption_soil"), figures.maps(cells, soil, w))
    moments = [
        (w(f"design.role_{layer}"), [cell.moments[k] for cell in cells], [cell.added[k] for cell in cells])
        for k, layer in enumerate(("bottom_u", "bottom_v", "top_u", "top_v"))
    ]
    yield Figure(w("design.caption_moments"), figures.maps(cells, moments, w))


def blocks(state: State, w: Words) -> Iterator[Block]:
    if not (state.seismic_design and state.utilisation):
        return
    yield Heading(w("design.heading_behaviour"))
    yield from _behaviour(state.seismic_design, w)
    if gap := state.separation:
        sizes = {
            "own": gap.displacements[0],
            "other": gap.displacements[1],
            "least": gap.least,
            "required": gap.required,
        }
        yield Paragraph(w("design.gap", z=gap.z, **{key: 100 * size for key, size in sizes.items()}))
    yield Heading(w("design.utilisation"))
    yield Paragraph(w("design.utilisation_is"))
    drawn = {each.storey for each in state.designed.values() if each.axis}
    storeys = [name for name in (None, *state.storeys) if name in drawn]
    for first in range(0, len(storeys), _MOST_PLANS):
        yield Figure(w("design.caption_plans"), figures.plans(state.designed, storeys[first : first + _MOST_PLANS], w))
    yield Figure(w("design.caption_elevations"), figures.elevations(state.designed, w))
    for part, checks in state.governing_checks.items():
        yield Heading(_part(part, w))
        yield _checks(part, checks, w)
        yield from _envelopes(state, part, w)
        yield from _raft(state, w) if part == "raft" else ()
    yield Heading(w("design.quantities"))
    rows: list[list[Cell]] = [
        [
            _part(part, w),
            Number(each.concrete, ".1f") if each.concrete else None,
            Number(each.steel, ".2f"),
            Number(1000 * each.steel / each.concrete, ".0f") if each.concrete else None,
            Number(each.formwork, ".0f") if each.formwork else None,
        ]
        for part, each in state.quantities.items()
    ]
    heads = ["", "@design.concrete [m³]", "@design.steel [t]", "@design.steel [kg/m³]", "@design.formwork [m²]"]
    yield w.table(w("design.quantities"), heads, rows, w("design.note_quantities"))


def _group(group: BarGroup, w: Words) -> Text:
    text = f"{group.count}Ø{1000 * group.diameter:.0f}"
    text += f"/{w.number(round(100 * group.spacing, 1), 'g')}" if group.spacing else ""
    text += f" ({group.legs[0]}×{group.legs[1]})" if group.legs and group.legs != (2, 2) else ""
    return w("design.group", role=w(f"design.role_{group.role}"), bars=text, length=100 * group.length)


def _schedule(part: Part, elements: dict[str, Designed], w: Words) -> Iterator[Block]:
    """Elements with equal bars share a row."""
    marks: dict[Cage, str] = {}
    alike: dict[tuple[str, ...], list[str]] = {}
    for name, each in elements.items():
        own = [marks.setdefault(cage, f"S{len(marks) + 1}") for cage in each.cages]
        alike.setdefault((" ".join(own), *(str(_group(group, w)) for group in each.bars), str(each.size)), []).append(
            name
        )
    rows: list[list[Cell]] = []
    for (cages, *_), names in alike.items():
        first = elements[names[0]]
        rows.append([
            _part(part, w) if part == "raft" else ", ".join(names),
            "×".join(f"{100 * side:.0f}" for side in first.size) or None,
            cages or None,
            joined(_group(group, w) for group in first.bars) if first.bars else None,
            Number(1000 * first.quantities.steel, ".0f") if first.bars else None,
            _used(max(elements[name].utilisation for name in names)),
        ])  # fmt: skip
    heads = [
        "@linear.element",
        "@design.size [cm]",
        "@design.sections",
        "@design.bars",
        "@design.steel [kg]",
        "E~d~/R~d~",
    ]
    yield without_empty_columns(w.table(w("design.caption_bars", part=_part(part, w)), heads, rows))
    listed = [(mark, cage) for cage, mark in marks.items()]
    step = _MOST_SECTIONS if part == "wall" else 3 * _MOST_SECTIONS
    for start in range(0, len(listed), step):
        yield Figure(w("design.caption_sections", part=_part(part, w)), sections(listed[start : start + step]))


def appendix(state: State, w: Words) -> Iterator[Block]:
    if state.designed:
        yield Paragraph(w("design.schedule_intro"))
    for part, checks in state.governing_checks.items():
        yield Heading(_part(part, w))
        yield from (working(_worded(check, part, w), w) for check in checks if check.inputs or not check.passed)
        own = {name: each for name, each in state.designed.items() if each.part == part}
        if any(each.bars for each in own.values()):
            yield from _schedule(part, own, w)
