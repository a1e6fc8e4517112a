"""The reports of `concio optimise` and `concio study`, and what those and `concio batch` print."""

from collections.abc import Iterable, Iterator, Sequence

from concio.report.chapters import works
from concio.report.document import (
    Block,
    Bullets,
    Callout,
    Cell,
    Chapter,
    Document,
    Facts,
    Figure,
    Heading,
    Number,
    Paragraph,
    Prose,
    num,
)
from concio.report.figures import studies as figures
from concio.report.words import Words
from concio.results.base import Note
from concio.results.state import State
from concio.results.study import Building, Input, OfProject, Optimisation, Uncertainty
from concio.wording import Language

_UNITS = {"m": "m", "m2": "m²", "m3": "m³"}
_SHOWN = 10
"""Rows of a batch on the terminal."""


def _document(
    found: OfProject, kind: str, front: Iterable[Block], parts: dict[str, Iterable[Block]], w: Words
) -> Document:
    written = [(key, blocks) for key, part in parts.items() if (blocks := tuple(part))]
    stamp = {"code": w.term("code", found.code), "version": found.version, "hash": found.input_sha256}
    return Document(
        lang=w.lang,
        title=found.name,
        subtitle=w(f"studies.subtitle_{kind}"),
        imprint=w("imprint_hash" if found.input_sha256 else "imprint", **stamp),
        front=tuple(front),
        chapters=tuple(Chapter(key, str(n), w(f"studies.title_{key}"), own) for n, (key, own) in enumerate(written, 1)),
    )


def _cautions(notes: Iterable[Note], w: Words) -> Iterator[Block]:
    if own := [note.say(w.lang) for note in notes if note.key.startswith("studies.") and note.kind != "assumption"]:
        yield Callout(w("studies.warning"), tuple(own), "caution")


def _notes(notes: Sequence[Note], method: str, w: Words) -> Iterator[Block]:
    yield Paragraph(w(f"studies.{method}"))
    for kind in ("warning", "not_checked", "assumption"):
        if own := tuple(note.say(w.lang) for note in notes if note.kind == kind):
            yield from (Heading(w(f"studies.{kind}")), Bullets(own))


def _euros(cost: float | None) -> Cell:
    return num(cost, ".0f")


def _outcome(found: Optimisation, w: Words) -> Callout:
    if found.reached:
        how = "no_works" if not found.works else "cheapest_proved" if found.proved else "cheapest_found"
        return Callout(w("studies.reached", target=found.target), (w(f"studies.{how}"),), "good")
    items = [w("studies.none_can" if found.proved else "studies.none_found")]
    if check := found.governing:
        items.append(w("studies.stopped_by", behaviour=check.behaviour, name=check.name or "–"))
    return Callout(w("studies.not_reached", target=found.target), tuple(items), "bad")


def optimisation_summary(found: Optimisation, w: Words) -> Iterator[Block]:
    yield _outcome(found, w)
    above = found.governing is not None and found.governing.bound == "above"
    rows: list[tuple[Prose, Cell]] = [
        (w("studies.zeta_before"), num(found.before, ".3f")),
        (w("studies.zeta_after"), None if found.zeta is None else Number(found.zeta, ".3f", "≥" if above else "")),
        (w("studies.total"), _euros(found.cost)),
        (w("studies.trials"), w("studies.trials_made", trials=found.trials, full=len(found.assessed))),
    ]
    for rule in found.verdict.requirements if found.verdict else ():
        if rule.applies:
            rows.append((f"{rule.clause}, {w(f'verdict.rule_{rule.rule}')}", w(f"verdict.outcome_{rule.outcome}")))
    yield Facts(tuple(rows))
    if found.works:
        columns = ["@studies.technique", "@studies.where", "@studies.storeys", "@studies.quantity", "@studies.unit"]
        lines = (
            (
                w(f"works.{item.kind}"),
                ", ".join(item.places) or None,
                ", ".join(item.storeys) or None,
                Number(item.quantity, ".0f" if item.unit == "each" else ".1f"),
                _UNITS.get(item.unit) or w("studies.each"),
                Number(item.unit_cost, ".2f"),
                _euros(item.cost),
                "*" * item.placeholder,
            )
            for item in found.works
        )
        note = w("studies.note_placeholder") if any(item.placeholder for item in found.works) else ""
        yield w.table(w("studies.works"), [*columns, "@studies.unit_cost [€]", "@studies.cost [€]", ""], lines, note)
    yield from _cautions(found.notes, w)


def _curve(found: Optimisation, w: Words) -> Iterator[Block]:
    if found.curve:
        yield Figure(w("studies.figure_cost"), figures.cost_curve(found, w))
        rows = ((_euros(each.cost), num(each.zeta, ".3f")) for each in found.curve)
        yield w.table(
            w("studies.table_curve"), ["@studies.cost [€]", "@studies.zeta_SLV"], rows, w("studies.note_curve")
        )
    if found.rivals:
        lines = ((name, _euros(each.cost), num(each.zeta, ".3f")) for name, each in found.rivals.items())
        columns = ["@studies.retrofit", "@studies.cost [€]", "@studies.zeta_SLV"]
        yield w.table(w("studies.table_rivals"), columns, lines, w("studies.note_rivals"))
    if found.behaviours:
        checks = ((w(f"verdict.behaviour_{name}"), num(zeta, ".3f")) for name, zeta in found.behaviours.items())
        yield w.table(w("studies.table_behaviours"), ["@studies.behaviour", "@studies.zeta_SLV"], checks)


def describe_optimisation(found: Optimisation, lang: Language) -> Document:
    w = Words(lang)
    parts: dict[str, Iterable[Block]] = {
        "works": works.blocks(State(works=found.applied), w),
        "cost": _curve(found, w),
        "notes": _notes(found.notes, "method_search", w),
    }
    return _document(found, "optimise", optimisation_summary(found, w), parts, w)


def _label(each: Input, w: Words) -> str:
    return str(w(f"studies.vary_{each.vary}")) + (f" ({each.material})" if each.material else "")


def _law(each: Input, w: Words) -> Prose:
    if each.between:
        return w("studies.uniform", low=each.between[0], high=each.between[1])
    return w("studies.lognormal_placeholder" if each.placeholder else "studies.lognormal", beta=each.dispersion or 0.0)


def _ranked(found: Uncertainty) -> list[Input]:
    return [found.inputs[index] for index in found.ranking] or list(found.inputs)


def study_summary(found: Uncertainty, w: Words) -> Iterator[Block]:
    count = len(found.samples)
    state = w.term("state", found.state)
    yield Paragraph(w("studies.sampled", state=state, count=count, seed=found.seed, finished=count - found.unfinished))
    if found.spread:
        levels = list(next(iter(found.spread.values())).percentiles)
        rows = (
            (
                limit,
                num(each.nominal, ".3f"),
                *(num(each.percentiles[level], ".3f") for level in levels),
                num(each.meeting, ".0%"),
                num(each.above, "d"),
            )
            for limit, each in found.spread.items()
        )
        columns = ["", "@studies.nominal", *(f"{level}%" for level in levels), "ζ~E~ ≥ 1", "@studies.bounded"]
        yield w.table(w("studies.table_spread"), columns, rows)
    lines = (
        (_label(each, w), _law(each, w), num(each.share, ".0%"), num(each.trend, ".2f"), w(f"studies.test_{each.vary}"))
        for each in _ranked(found)
    )
    columns = ["@studies.input", "@studies.factor", "@studies.share", "ρ", "@studies.test"]
    yield w.table(w("studies.table_inputs"), columns, lines, w("studies.note_inputs"))
    yield from _cautions(found.notes, w)


def _spread(found: Uncertainty, w: Words) -> Iterator[Block]:
    if "SLV" in found.spread:
        yield Figure(w("studies.figure_histogram"), figures.histogram(found, w))
    if found.explained is not None:
        shares = [(_label(each, w), each.share or 0.0) for each in _ranked(found)]
        yield Figure(w("studies.figure_shares", share=100 * found.explained), figures.bars(shares, w))


def _fragility(found: Uncertainty, w: Words) -> Iterator[Block]:
    if any(each.fragility for each in found.spread.values()):
        yield Figure(w("studies.figure_fragility"), figures.fragility(found, w))
        rows = []
        for limit, each in found.spread.items():
            cells: list[Cell] = [None] * 5
            if fit := each.fragility:
                cells = [num(fit.median, ".3f"), num(fit.beta_capacity, ".3f"), num(fit.beta, ".3f")]
                cells += [num(fit.floor, ".3f"), num(fit.at_demand, ".3f")]
            rows.append((limit, num(each.demand, ".3f"), *cells))
        columns = ["", "PGA~D~ [g]", "PGA~50~ [g]", "β~C~", "β", "P~0~", "P(PGA~D~)"]
        yield w.table(w("studies.table_fragility"), columns, rows, w("studies.note_fragility"))
    else:
        yield Paragraph(w("studies.no_fragility"))


def describe_study(found: Uncertainty, lang: Language) -> Document:
    w = Words(lang)
    parts: dict[str, Iterable[Block]] = {"spread": _spread(found, w), "fragility": _fragility(found, w)}
    return _document(
        found, "study", study_summary(found, w), parts | {"notes": _notes(found.notes, "method_study", w)}, w
    )


def batch_summary(buildings: Sequence[Building], w: Words) -> Iterator[Block]:
    if ranked := [each for each in buildings if each.rank][:_SHOWN]:
        rows = (
            (
                num(each.rank, "d"),
                each.name,
                each.file,
                Number(each.zeta["SLV"] or 0.0, ".3f", "≥" if each.bound == "above" else ""),
                w(f"verdict.behaviour_{each.behaviour}"),
            )
            for each in ranked
        )
        columns = ["", "@studies.building", "@studies.file", "@studies.zeta_SLV", "@studies.behaviour"]
        yield w.table(w("studies.table_weakest"), columns, rows)
    if others := [each for each in buildings if not each.rank]:
        items = (f"{e.file}: {w(f'studies.status_{e.status}')}. {e.reason(w.lang)}" for e in others[:_SHOWN])
        yield Callout(w("studies.unranked", count=len(others)), tuple(items), "caution")
