"""The reference of the project file's keys, as Markdown, from the schema that reads the file."""

import inspect
import re
from collections.abc import Iterator
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from concio.project import Project
from concio.project.changes.every import TECHNIQUES
from concio.project.schema.base import NUMBERS, SOME, Reader, kinds
from concio.project.units import Quantity
from concio.results.later import resolved

Table = type[BaseModel]
_PLAIN = {str: "text", bool: "`true` or `false`", int: "whole number", float: "number"}


def escaped(text: str) -> str:
    """Plain text for a table's cell; what is in backticks stays code."""
    parts = " ".join(text.split()).split("`")
    return "`".join(
        part if n % 2 else re.sub(r"([*|\[])", r"\\\1", part).replace("<", "&lt;") for n, part in enumerate(parts)
    )


def pages() -> dict[str, str]:
    """`keys.md` has the sections of the file, and `techniques.md` the changes that a retrofit may hold."""
    places: dict[Table, list[str]] = {Project: []}
    _walk(Project, "", places)
    sections = list(places)
    for technique in sorted(TECHNIQUES, key=kinds):
        places[technique] = [kinds(technique)[0]]
        _walk(technique, kinds(technique)[0], places, known=frozenset(sections))
    homes = {table: "keys.md" if table in sections else "techniques.md" for table in places}
    links = {
        table: f"[{_kind(table) or ''.join(places[table][:1])}]({home}#{_anchor(table, places[table])})"
        for table, home in homes.items()
    }
    found: dict[str, list[str]] = {"keys.md": [], "techniques.md": []}
    for table, home in homes.items():
        found[home] += _section(table, places[table], links)
    return {name: "\n".join(lines) + "\n" for name, lines in found.items()}


def _fields(table: Table) -> dict[str, FieldInfo]:
    """By the key of the file. The name and the required keys come first, then a table's own, then those it inherits."""
    table.model_rebuild()
    required = [name for name, field in table.model_fields.items() if field.is_required()]
    own = [name for name in ("kind", "name", *required, *inspect.get_annotations(table)) if name in table.model_fields]
    fields = {name: table.model_fields[name] for name in (*own, *table.model_fields)}
    return {field.alias or name: field for name, field in fields.items()}


def _tables(hint: Any) -> Iterator[Table]:
    hint = resolved(hint)
    if isinstance(hint, type) and not get_origin(hint) and issubclass(hint, BaseModel):
        yield hint
    for part in get_args(hint):
        yield from _tables(part)


def _walk(table: Table, path: str, places: dict[Table, list[str]], known: frozenset[Table] = frozenset()) -> None:
    """Note each table under `table`, with every path that leads to it."""
    for key, field in _fields(table).items():
        for inner in _tables(field.annotation):
            if inner in TECHNIQUES or inner in known:
                continue
            here, seen = f"{path}.{key}".lstrip("."), inner in places
            places.setdefault(inner, []).append(here)
            if not seen:
                _walk(inner, here, places, known)


def _kind(table: Table) -> str:
    """The word that tells a table from the others in its place."""
    words = kinds(table) if "kind" in table.model_fields else ()
    return words[0] if len(words) == 1 and isinstance(words[0], str) and table not in TECHNIQUES else ""


def _anchor(table: Table, paths: list[str]) -> str:
    return "-".join(filter(None, (*paths[0].split("."), _kind(table)))) if paths else "top-level"


def _section(table: Table, paths: list[str], links: dict[Table, str]) -> Iterator[str]:
    title = f"`{paths[0]}`" if paths else "Top level"
    title += f", `kind: {_kind(table)}`" if _kind(table) else ""
    yield f"\n{'###' if paths and '.' in paths[0] else '##'} {title} {{#{_anchor(table, paths)}}}\n"
    if paths and table.__doc__:
        yield escaped(inspect.cleandoc(table.__doc__).split("\n\n")[0])
    if others := [path for path in dict.fromkeys(paths) if path != paths[0]]:
        yield f"It is also the form of {', '.join(f'`{path}`' for path in others)}."
    yield "\n| Key | Meaning | Value | Default |\n|---|---|---|---|"
    for key, field in _fields(table).items():
        if key != "kind" or not (table in TECHNIQUES or _kind(table)):
            value = _value(field.annotation, field.metadata, links)
            yield f"| `{key}` | {escaped(field.description or '')} | {value} | {_default(field)} |"


def _value(hint: Any, readers: list[Any], links: dict[Table, str]) -> str:
    hint = resolved(hint)
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return _value(parts[0], [*readers, *parts[1:]], links)
    if origin in (Union, UnionType):
        if all(part in TECHNIQUES for part in [*_tables(hint)] or [None]):
            return "[changes](techniques.md)"
        forms = list(dict.fromkeys(_value(part, readers, links) for part in parts if part is not NoneType))
        return forms[1] if forms[1:] == [f"{forms[0]} (one, or a list)"] else "; or ".join(forms)
    if origin is Literal:
        return ", ".join(f"`{word}`" for word in parts)
    if origin is dict:
        return f"{_value(parts[1], [], links)}, by {_keyed(parts[0], links)}"
    if origin is tuple and parts[-1] is Ellipsis:
        item = _value(parts[0], [], links)
        return f"{item} (one, or a list)" if SOME in readers or NUMBERS in readers else f"list of {item}"
    if origin is tuple:
        forms = [_value(part, [], links) for part in parts]
        return f"\\[{'; '.join(forms)}]"
    if hint in links:
        return links[hint]
    return next(filter(None, map(_range, readers)), None) or _PLAIN[hint]


def _keyed(hint: Any, links: dict[Table, str]) -> str:
    form = _value(hint, [], links)
    return "name" if form == "text" else f"key ({form})"


def _range(reader: Any) -> str | None:
    """The range and unit that a reader of numbers enforces."""
    if not isinstance(reader, Reader):
        return None
    quantity = getattr(reader.func, "__self__", None)
    if getattr(reader.func, "__qualname__", "").startswith("whole."):
        bounds = inspect.getclosurevars(reader.func).nonlocals
        return f"whole number, {bounds['low']} to {bounds['high']} {bounds['dimension'].unit}".strip()
    if not isinstance(quantity, Quantity):
        return None
    if quantity.low <= -1e6:
        return quantity.dimension.unit or "number"
    span = f"{'0, or ' * quantity.zero}{_number(quantity.low)} to {_number(quantity.high)} {quantity.dimension.unit}"
    return span.strip() + "†" * bool(quantity.written)


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.7f}".rstrip("0").rstrip(".")


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(map(_written, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return _number(float(f"{value:.4g}")) if isinstance(value, float) else str(value)


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if field.default_factory or field.default in (None, (), "") or isinstance(field.default, BaseModel):
        return ""
    return f"`{_written(field.default)}`"
