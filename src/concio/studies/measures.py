"""The pieces of work that the search chooses among, with their quantities and costs."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, partial
from typing import Any, Literal

import shapely
from pydantic import TypeAdapter

from concio.project import Project
from concio.project.changes.base import Change, fault_of
from concio.project.changes.every import AnyChange
from concio.project.changes.external_frame import AddExternalFrame
from concio.project.changes.treatment import face_area
from concio.project.layout.strips import SLACK, Strip, strips_of
from concio.project.tree import Refusal
from concio.results.base import Note
from concio.results.study import Item, Unit
from concio.studies import frames
from concio.studies.document import ProjectFile

Table = dict[str, Any]
Host = Literal["walls", "columns", "floors", "facades", "whole"]
_SELECTORS = ("walls", "storeys", "elements", "columns", "beams", "floors")
_CHANGE: TypeAdapter[Change] = TypeAdapter(AnyChange)


@dataclass(frozen=True)
class Rule:
    """How a technique is divided and measured. `placeholder` is a round figure in euros for each unit, and no price."""

    host: Host
    unit: Unit
    placeholder: float | None
    size: Callable[[Any, Strip], float] = lambda change, strip: strip.length
    """Its quantity on one wall within one storey."""


def _coats(change: Any, strip: Strip) -> float:
    return float(getattr(change, "faces", 1) * face_area(strip))


RULES = {
    "ties": Rule("walls", "m", 60, lambda change, strip: change.count * strip.length),
    "ring_beams": Rule("walls", "m", 150),
    "anchors": Rule("walls", "each", 50, lambda change, strip: math.ceil(strip.length / change.spacing - 1e-9)),
    "grout": Rule("walls", "m3", 150, lambda change, strip: face_area(strip) * strip.thickness),
    "reinforced_plaster": Rule("walls", "m2", 80, _coats),
    "reinforced_repointing": Rule("walls", "m2", 120, _coats),
    "transverse_ties": Rule("walls", "m2", 100, _coats),
    "frcm": Rule("walls", "m2", 120, _coats),
    "frp": Rule("walls", "m2", 150, _coats),
    "steel_ribbons": Rule("walls", "m2", 200, _coats),
    "stranded_mesh": Rule("walls", "m2", 150, _coats),
    "stiffen_floors": Rule("floors", "m2", 100),
    "replace_floors": Rule("floors", "m2", 300),
    "concrete_jacket": Rule("columns", "m", 500),
    "steel_jacket": Rule("columns", "m", 600),
    "frp_wrap": Rule("columns", "m", 400),
    "external_frame": Rule("facades", "m3", 2000),
}
WHOLE = Rule("whole", "each", None)
"""Any other change, such as a new wall, is taken or left as it is written, for a lump sum."""
LAST = {"external_frame": 1, "joint": 2}
"""A retrofit has at most one of each, and they come in this order after its other changes."""
SIZED_UP_TO = 1.5
"""The greatest `target` of an external frame."""
USUAL: tuple[Table, ...] = (
    {"kind": "ties", "bar": "20 mm", "plate": [0.4, 0.4, 0.03]},
    {"kind": "anchors", "capacity": 15, "spacing": 1},
    {"kind": "grout"},
    {"kind": "reinforced_plaster"},
    {"kind": "stiffen_floors", "diaphragm": "rigid", "weight": 1},
    {"kind": "frp_wrap", "thickness": "0.17 mm", "plies": 2, "E": "230 GPa", "strain": "1.5%"},
)


def change_of(table: Table) -> Change:
    return _CHANGE.validate_python(table)


def rule_of(change: Change) -> Rule:
    """Works on named beams, floors or elements are not divided."""
    named = any(getattr(change, key, None) for key in ("beams", "floors", "elements"))
    whole = (named or change.needs_design) and not isinstance(change, AddExternalFrame)
    return WHOLE if whole else RULES.get(change.technique, WHOLE)


@dataclass(frozen=True)
class Offer:
    """An allowed technique."""

    table: Table = field(compare=False)
    change: Change = field(compare=False)
    number: int
    unit_cost: float
    placeholder: bool
    volume: Callable[[frozenset[str]], float] | None = field(default=None, compare=False)
    """Of an external frame on some facades. Those that meet may share a column, so it is not their sum."""

    @property
    def rule(self) -> Rule:
        return rule_of(self.change)

    def at(self, places: Sequence[str], storeys: Sequence[str], target: float = 0.0) -> Table:
        """The change as a file would hold it. A frame that is sized for less than `target` is sized for that."""
        if self.rule.host == "whole":
            return self.table
        if isinstance(frame := self.change, AddExternalFrame):
            pairs = zip(self.table["facades"], frame.facades or (), strict=True)
            table = self.table | {"facades": [written for written, facade in pairs if facade.name in places]}
            aim = min(math.ceil(1000 * target - 1e-6) / 1000, SIZED_UP_TO)
            return table | {"target": aim} if frame.target and frame.target < aim else table
        where: Table = {} if self.rule.host == "floors" else {self.rule.host: list(places)}
        data = {key: value for key, value in self.table.items() if key not in _SELECTORS}
        return {"kind": self.change.technique, **where, "storeys": list(storeys)} | data


@dataclass(frozen=True)
class Measure:
    """One technique on one wall or column within one storey, on the floors of one storey, or on one facade."""

    offer: Offer
    place: str
    storey: str
    quantity: float

    @property
    def cost(self) -> float:
        return self.quantity * self.offer.unit_cost

    def excludes(self, other: "Measure") -> bool:
        a, b = self.offer, other.offer
        if a.change.technique == b.change.technique in LAST:
            return a != b
        if a.rule.host == "whole" or (a.rule.host, self.place, self.storey) != (b.rule.host, other.place, other.storey):
            return False
        barred = (b.change.technique, *getattr(b.change, "excludes", ()))
        barring = getattr(a.change, "excludes", ())
        return a.rule.host != "walls" or a.change.technique in barred or b.change.technique in barring


def _quantity(offer: Offer, own: Sequence[Measure]) -> float:
    if offer.volume:
        # Facades that cannot stand together fail their trial, whatever they cost.
        with suppress(Refusal):
            return offer.volume(frozenset(each.place for each in own))
    return math.fsum(each.quantity for each in own)


def cost_of(chosen: Iterable[Measure]) -> float:
    by_offer: dict[Offer, list[Measure]] = {}
    for measure in chosen:
        by_offer.setdefault(measure.offer, []).append(measure)
    return math.fsum(offer.unit_cost * _quantity(offer, own) for offer, own in by_offer.items())


def _quantities(project: Project, change: Any) -> Iterator[tuple[str, str, float]]:
    """The place, the storey and the quantity of each piece of a change."""
    rule = rule_of(change)
    if rule.host in ("whole", "facades"):
        yield "", "", 1.0 if rule.host == "whole" else frames.volume(project, change)
        return
    names = getattr(change, rule.host)
    for index, (storey, strips) in enumerate(zip(project.storeys, strips_of(project), strict=True)):
        if rule.host == "walls":
            found = {strip.name: rule.size(change, strip) for strip in strips}
        elif rule.host == "columns":
            found = {column.name: storey.height for column in project.columns if index in project.storeys_of(column)}
        else:
            floors = [floor for floor in project.floors if index in project.storeys_of(floor)]
            found = {"": sum(shapely.Polygon(floor.outline).area for floor in floors)}
        if change.storeys is None or storey.name in change.storeys:
            yield from ((name, storey.name, size) for name, size in found.items() if size and name in (names or found))


def neighbours(project: Project, *, at_ends: bool = False) -> dict[str, set[str]]:
    """For each wall, the others that touch it in plan, or that touch its ends."""
    lines = {wall.name: shapely.LineString([wall.start, wall.end]) for wall in project.walls}
    half = {wall.name: max(part.thickness for part in project.wall_storeys(wall)) / 2 for wall in project.walls}
    return {
        name: {
            other
            for other in lines
            if other != name and (line.boundary if at_ends else line).distance(lines[other]) <= half[other] + SLACK
        }
        for name, line in lines.items()
    }


def _offers(file: ProjectFile) -> list[Offer]:
    project, data = file.project, file.data()
    tables: list[tuple[Table, float | None]] = []
    if listed := project.optimise.techniques:
        written = _listed(data["optimise"]["techniques"])
        tables = [(table["change"], each.cost) for table, each in zip(written, listed, strict=True)]
    else:
        kinds: dict[str, Table] = {}
        own = [table for changes in (data.get("retrofits") or {}).values() for table in _listed(changes)]
        for table in (*own, *USUAL):
            if isinstance(change := change_of(table), AddExternalFrame):
                kinds.setdefault(change.model_dump_json(), table)
            elif rule_of(change) is not WHOLE:
                kinds.setdefault(change.technique, {k: value for k, value in table.items() if k not in _SELECTORS})
        tables = [(table, None) for table in kinds.values()]
    offers = []
    for number, (table, cost) in enumerate(tables):
        change = change_of(table)
        if (unit_cost := cost or rule_of(change).placeholder) is None:
            cause = f"this {change.technique} is taken or left as a whole, and has no cost"
            raise file.refusal(("optimise", "techniques", number, "cost"), cause, "Add 'cost', a lump sum in euros.")
        offers.append(Offer(table, change, number, unit_cost, cost is None))
    return offers


def _listed(value: Any) -> list[Table]:
    return value if isinstance(value, list) else [value]


def _facades(project: Project, offer: Offer, frame: AddExternalFrame, untouched: set[str]) -> list[Measure]:
    """One measure for each facade that is tied to nothing untouched. The entry always spells out its facades."""
    frame.scope(project)
    facades = frames.facades_of(project, frame)
    sides = [{"name": each.name, "from": list(each.start), "to": list(each.end)} for each in facades]
    table = offer.table | {"facades": _listed(offer.table["facades"]) if frame.facades else sides}
    frame = frame.model_copy(update={"facades": tuple(facades)})
    offer = replace(offer, table=table, change=frame, volume=cache(partial(frames.volume, project, frame)))
    free = [each.name for each in facades if untouched.isdisjoint(frames.stands_against(project, each))]
    # A facade that cannot stand without its neighbours counts as an even share of the whole.
    share = frames.volume(project, frame) / len(facades)
    return [Measure(offer, name, "", _quantity(offer, [Measure(offer, name, "", share)])) for name in free]


def _pieces(project: Project, offer: Offer, untouched: set[str]) -> list[Measure]:
    """Raises `Refusal` where the technique suits no place."""
    change, host = offer.change, offer.rule.host
    if isinstance(change, AddExternalFrame):
        return _facades(project, offer, change, untouched)
    if host == "whole" or any(key in offer.table for key in _SELECTORS):
        reached = {name.split(" (")[0].split("/")[0] for name in change.scope(project)}
        if host == "whole" and (barred := sorted(reached & untouched)):
            raise Refusal(f"it acts on '{barred[0]}', which is to be left untouched", "Narrow it, or remove it.")
    barred_places = set(untouched)
    if change.technique == "ties":
        # The plates of a tie bear on the walls at its ends.
        barred_places |= {name for name, ends in neighbours(project, at_ends=True).items() if ends & untouched}
    rigid = {storey.name for storey in project.storeys} if change.technique == "stiffen_floors" else set()
    rigid -= {project.storeys[i].name for f in project.floors if f.diaphragm != "rigid" for i in project.storeys_of(f)}
    found, refusal = [], None
    for place, storey, quantity in _quantities(project, change):
        if place not in barred_places and storey not in rigid:
            try:
                if not change.needs_design:
                    change_of(offer.at([place], [storey])).apply(project)
                found.append(Measure(offer, place, storey, quantity))
            except Refusal as error:
                refusal = error
    if refusal and not found:
        raise refusal
    return found


def measures_of(file: ProjectFile) -> tuple[list[Measure], list[Note]]:
    """All that the file allows. Raises `InputError` for a technique of its own list that can be used nowhere."""
    project, untouched = file.project, set(file.project.optimise.untouched or ())
    measures, notes = [], []
    for offer in _offers(file):
        try:
            measures += (own := _pieces(project, offer, untouched))
            if project.optimise.techniques and not own:
                notes.append(Note.of("warning", "studies.no_place", technique=offer.change.technique))
        except Refusal as refusal:
            if project.optimise.techniques:
                fault = fault_of(refusal).under(("optimise", "techniques", offer.number, "change"))
                raise file.refusal(fault.path, fault.cause, fault.fix) from None
            notes.append(Note.of("warning", "studies.unsuited", technique=offer.change.technique, cause=refusal.cause))
    return measures, notes


def bill(chosen: Iterable[Measure], target: float = 0.0) -> list[Item]:
    """The measures as few changes: one for each technique and set of storeys, in the order of the techniques."""
    by_place: dict[tuple[Offer, str], list[Measure]] = {}
    for measure in chosen:
        by_place.setdefault((measure.offer, measure.place), []).append(measure)
    alike: dict[tuple[Offer, tuple[str, ...]], list[Measure]] = {}
    for (offer, _), own in by_place.items():
        alike.setdefault((offer, tuple(each.storey for each in own if each.storey)), []).extend(own)
    items = []
    for offer, storeys in sorted(alike, key=lambda key: (LAST.get(key[0].change.technique, 0), key[0].number)):
        own = alike[offer, storeys]
        places, quantity = tuple(dict.fromkeys(each.place for each in own if each.place)), _quantity(offer, own)
        items.append(
            Item(
                change=offer.at(places, storeys, target),
                kind=offer.change.technique,
                places=places,
                storeys=storeys,
                quantity=quantity,
                unit=offer.rule.unit,
                unit_cost=offer.unit_cost,
                placeholder=offer.placeholder,
                cost=quantity * offer.unit_cost,
            )
        )
    return items


def price(project: Project, changes: Iterable[Change], offers: Sequence[Offer]) -> float | None:
    """The cost of a retrofit of the file; None where one of its changes is not among the offers, but for its place."""
    total = 0.0
    for change in changes:
        if rule_of(change) is WHOLE:
            same = [offer for offer in offers if offer.change == change]
        else:
            same = [o for o in offers if (o.change.technique, o.change.values()) == (change.technique, change.values())]
        if not same:
            return None
        total += same[0].unit_cost * sum(quantity for _, _, quantity in _quantities(project, change))
    return total
