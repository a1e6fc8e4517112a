"""What a form needs to know of each key, read from the schema; and values as they are typed."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_args, get_origin

from concio.errors import InputError
from concio.project import Project
from concio.project.draft import MARK
from concio.project.editing import inline, plain
from concio.project.parser import parse
from concio.project.schema.base import Section
from concio.project.tree import Number, Row
from concio.project.units import Quantity
from concio.results.later import resolved


@dataclass(frozen=True)
class Field:
    key: str
    description: str
    required: bool
    default: Any
    unit: str
    words: tuple[str, ...]
    """The fixed words that it may be."""
    models: tuple[type[Section], ...]
    """The tables that it may be."""
    is_list: bool
    is_flag: bool
    is_name: bool


def _parts(annotation: Any) -> Iterator[Any]:
    yield (annotation := resolved(annotation))
    if get_origin(annotation) is not Literal:
        for argument in get_args(annotation):
            yield from _parts(argument)


@cache
def fields(model: type[Section]) -> dict[str, Field]:
    found = {}
    for name, info in model.model_fields.items():
        parts = list(_parts(info.rebuild_annotation()))
        origins = [get_origin(part) for part in parts]
        # But for the sections of the file itself, a table by name is typed as text.
        inner = [] if dict in origins and model is not Project else parts
        readers = (getattr(getattr(part, "func", None), "__self__", None) for part in inner)
        unit = next((reader.dimension.unit for reader in readers if isinstance(reader, Quantity)), "")
        models = tuple(part for part in inner if isinstance(part, type) and issubclass(part, Section))
        found[info.alias or name] = Field(
            key=info.alias or name,
            description=info.description or "",
            required=info.is_required(),
            default=info.default if isinstance(info.default, str | int | float) else None,
            unit=unit.replace("m2", "m²").replace("m3", "m³").replace("deg", "°"),
            words=tuple(word for part in inner if get_origin(part) is Literal for word in get_args(part)),
            models=models,
            is_list=tuple in origins,
            is_flag=any(part is bool for part in inner),
            is_name=any(part is str for part in inner),
        )
    return found


def blank(model: type[Section]) -> dict[str, Any]:
    """A new table, with the keys that it needs marked to be filled in."""
    return {key: MARK for key, field in fields(model).items() if field.required}


def shown(value: Any) -> str:
    """A value as it stands in its box. Semicolons part a list, since a comma may be a decimal mark."""
    if isinstance(value, list) and not any(isinstance(item, dict | list) for item in value):
        return "; ".join(map(shown, value))
    if value is None or value == MARK:
        return ""
    return value if isinstance(value, str) else inline(value)


def typed(text: str, field: Field) -> Any:
    """The value for the file. What is not a plain number stays text, for the reader of the file to judge."""
    text = text.strip()
    if not text:
        return MARK if field.required else None
    if field.is_list and ";" in text:
        return [typed(part, field) for part in text.split(";") if part.strip()]
    if field.is_name:
        return text
    try:
        value, problems = parse(text, "")
    except InputError:
        return text
    if problems or (isinstance(value, Row) and value.split):
        return text
    return plain(value) if isinstance(value, Number) or text[0] in "[{" else text
