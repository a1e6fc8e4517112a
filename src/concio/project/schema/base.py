"""What every section is built from: the base model, and readers for numbers, words, names and lists."""

import math
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import reduce
from operator import or_
from typing import Annotated, Any, get_args

from pydantic import BaseModel, ConfigDict, Discriminator, GetCoreSchemaHandler, Tag
from pydantic_core import CoreSchema, core_schema

from concio.project import units
from concio.project.suggest import suggestion
from concio.project.tree import Fault, Number, Refusal, Row, is_list, shown
from concio.project.units import Dimension, Quantity

MAX_NAME = 200
NUMBER_OR_TEXT = core_schema.union_schema([core_schema.float_schema(), core_schema.str_schema()])
_TEXT_OR_NUMBER = core_schema.union_schema([core_schema.str_schema(), core_schema.float_schema()])


class Reader:
    """Turns what the file has into a field's value. `written` is its JSON schema, where that differs from the field's.

    Pydantic's `BeforeValidator` does the same, but inspecting its function at each use is half the cost of the schema.
    """

    def __init__(self, func: Callable[[Any], Any], written: CoreSchema | None = None) -> None:
        self.func, self.written = func, written

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        return core_schema.no_info_before_validator_function(self.func, schema, json_schema_input_schema=self.written)


class Section(BaseModel):
    """A table of the project file."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def faults(self) -> Iterator[Fault]:
        """What is wrong among this table's own values, each of which is valid alone. Paths start at this table."""
        yield from ()


def measured(quantity: Quantity) -> Reader:
    return Reader(quantity.read, NUMBER_OR_TEXT)


def number(dimension: Dimension, low: float, high: float, written: tuple[float, float] | None = None) -> Reader:
    """Reads a quantity between `low` and `high`, or within `written` when the file gives the unit."""
    return measured(Quantity(dimension, low, high, written))


def whole(low: int, high: int, dimension: Dimension = units.FACTOR) -> Reader:
    """Reads a whole number."""

    def read(value: object) -> int:
        found = Quantity(dimension, low, high).read(value)
        if not found.is_integer():
            raise Refusal(f"{shown(value)} is not a whole number", f"Write a whole number from {low} to {high}.")
        return int(found)

    return Reader(read)


def text_of(value: object) -> str | None:
    """A single value as text, with plain spaces and no typographic quotes around it. None for anything else."""
    if isinstance(value, Number):
        return value.text
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    if isinstance(value, float) and not math.isfinite(value):
        return None
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    return text[1:-1].strip() if len(text) > 1 and text[0] + text[-1] in ("“”", "‘’", "„“", "””") else text


def _folded(word: str) -> str:
    word = word.casefold().replace("−", "-").replace("–", "-")
    return word[:1] + "".join(c for c in word[1:] if c not in " _-")


def word_reader(words: Any, aliases: Mapping[str, str] | None = None) -> Any:
    """A function that reads one word of the Literal `words`, whatever its case, spaces and hyphens."""
    known = {_folded(word): word for word in get_args(words)}
    known |= {_folded(alias): word for alias, word in (aliases or {}).items()}

    def read(value: object) -> str:
        text = text_of(value) or ""
        if _folded(text) not in known:
            raise Refusal(f"{shown(value)} is not one of the choices", suggestion(text, get_args(words), "choices"))
        return str(known[_folded(text)])

    return read


def word(words: Any, aliases: Mapping[str, str] | None = None) -> Reader:
    return Reader(word_reader(words, aliases))


def kinds(model: type[Section]) -> tuple[str, ...]:
    """The words that a table's `kind` may be."""
    return get_args(model.model_fields["kind"].annotation)


def of_kind(models: Sequence[type[Section]], table: Any) -> type[Section] | None:
    """The one of `models` that has the table's `kind`."""
    kind = _folded(text_of(table.get("kind") if isinstance(table, dict) else getattr(table, "kind", None)) or "")
    return next((model for model in models if kind in map(_folded, kinds(model))), None)


def by_kind(*models: type[Section]) -> Any:
    """The type of a table that is one of `models`, as its `kind` says."""
    if len(models) == 1:
        return models[0]

    def tag(table: Any) -> str | None:
        model = of_kind(models, table)
        return f"<{model.__name__}>" if model else None

    tagged = [Annotated[model, Tag(f"<{model.__name__}>")] for model in models]
    choices = {"kinds": ", ".join(sorted(kind for model in models for kind in kinds(model)))}
    chooser = Discriminator(tag, custom_error_type="kind", custom_error_message="kind", custom_error_context=choices)  # type: ignore[arg-type]
    return Annotated[reduce(or_, tagged), chooser]


def _name(value: object) -> str:
    text = text_of(value)
    if not text:
        raise Refusal(f"expected a name, found {shown(value)}", "Write a name, in quotes if it holds , : # [ ] { }.")
    if len(text) > MAX_NAME:
        raise Refusal(f"the name is longer than {MAX_NAME} characters", "Shorten it.")
    if any(unicodedata.category(c) in ("Cc", "Cs") for c in text):
        raise Refusal("the name holds a control character", "Type it again, with no backslash in double quotes.")
    return text


def _flag(value: object) -> bool:
    text = str(value).casefold() if isinstance(value, bool) else (text_of(value) or "").casefold()
    if text not in ("true", "yes", "on", "vero", "sì", "si", "false", "no", "off", "falso"):
        raise Refusal(f"expected true or false, found {shown(value)}", "Write true or false.")
    return text not in ("false", "no", "off", "falso")


def _split(row: Row) -> Refusal:
    before, after = row.split.split(",", 1)
    return Refusal(
        f"'{row.split}' looks like a decimal comma, but between brackets a comma separates two values",
        f'For one number write {before.replace(".", "")}.{after} or "{row.split}"; for two, write {before}, {after}.',
    )


def exactly(count: int, form: str) -> Reader:
    """Reads a list of `count` numbers. Its length settles what its commas mean."""

    def read(value: Any) -> object:
        if is_list(value) and len(value) == count:
            return value
        if isinstance(value, Row) and value.split:
            raise _split(value)
        found = f"a list of {len(value)}" if is_list(value) else shown(value)
        raise Refusal(f"expected {count} numbers, found {found}", f"Write {form}.")

    return Reader(read)


def some(value: Any) -> Any:
    """A list that is not empty; one value stands for a list of one."""
    if is_list(value) and not value:
        raise Refusal("the list is empty", "Fill it in, or leave the key out.")
    return value if is_list(value) else [value]


def _numbers(value: object) -> object:
    if isinstance(value, Row) and value.split:
        raise _split(value)
    return some(value)


SOME = Reader(some)
NUMBERS = Reader(_numbers)
"""A list of numbers of any length, in which a doubtful comma cannot be settled."""
ITEMS = Reader(lambda value: () if value is None or value == "" else value)
"""A list of tables, which may be left blank."""
ONE, MANY = "<one>", "<many>"
"""Tags for the two forms of a value. They are dropped from the paths in messages."""
ONE_OR_MANY = Discriminator(lambda value: MANY if is_list(value) else ONE)

Name = Annotated[str, Reader(_name, _TEXT_OR_NUMBER)]
Names = Annotated[tuple[Name, ...], SOME]
Flag = Annotated[bool, Reader(_flag)]
Coordinate = Annotated[float, number(units.LENGTH, -2e7, 2e7)]
Point = Annotated[tuple[Coordinate, Coordinate], exactly(2, "[x, y]")]
Thickness = Annotated[float, number(units.LENGTH, 0.05, 4.5, (0.01, 20))]
DriftRatio = Annotated[float, number(units.RATIO, 1e-4, 0.1, (1e-5, 1))]


def repeats(values: tuple[object, ...] | None, key: str) -> Iterator[Fault]:
    """A fault for each value that the list under `key` holds twice."""
    seen = set()
    for i, value in enumerate(values or ()):
        if value in seen:
            yield Fault((key, i), f"{shown(value)} is listed twice", "Remove one, or correct it.")
        seen.add(value)
