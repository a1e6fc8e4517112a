"""Validates plain data against the schema, and keeps every part that is valid so that it can still be cross-checked."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from concio.project.limits import MAX_PROBLEMS
from concio.project.schema import Project
from concio.project.schema.base import Section, of_kind, text_of
from concio.project.suggest import closest, suggestion
from concio.project.tree import Fault, Path, Refusal, is_list, shown
from concio.results.later import is_later, resolved

S = TypeVar("S", bound=Section)
MARK = "TODO"
"""Stands for a value that the engineer has yet to give."""


@dataclass(frozen=True)
class Draft:
    """A project that may have faults."""

    data: dict[str, Any]
    """The plain data, less its unknown keys."""
    project: Project
    """The sections that are wholly valid; the others have their defaults."""
    tables: list[tuple[Path, Section]]
    """Every valid table, at any depth."""
    faults: list[Fault]

    def each(self, kind: type[S]) -> Iterator[tuple[Path, S]]:
        return ((path, table) for path, table in self.tables if isinstance(table, kind))

    def is_valid(self, section: str) -> bool:
        return section not in self.data or section in self.project.model_fields_set

    def items(self, section: str) -> Iterator[tuple[Path, dict[str, Any]]]:
        """The plain tables of a list, valid or not."""
        return tables_in(self.data, section, ())

    def raw(self, path: Path) -> Any:
        """The value at `path` as it was written, or None."""
        node: Any = self.data
        for part in path:
            if isinstance(node, dict):
                node = node[part] if part in node else next((node[k] for k in node if text_of(k) == str(part)), None)
            else:
                node = node[part] if is_list(node) and isinstance(part, int) else None
        return node


def tables_in(table: dict[str, Any], key: str, path: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    items: Any = table.get(key)
    for i, item in enumerate(items if is_list(items) else ()):
        if isinstance(item, dict):
            yield (*path, key, i), item


Models = tuple[type[Section], ...]


def _nested(annotation: Any) -> tuple[Models, bool] | None:
    """The models within a field's type, and whether the field holds them by name."""
    if is_later(annotation) or (isinstance(annotation, type) and issubclass(annotation, Section)):
        return (annotation,), False
    found = [inner for argument in get_args(annotation) if (inner := _nested(argument))]
    if not found:
        return None
    models = tuple(dict.fromkeys(model for inner in found for model in inner[0]))
    return models, any(inner[1] for inner in found) or get_origin(annotation) is dict


@cache
def _real(models: Models) -> Models:
    """With the models that each `later` stands for."""
    return tuple(model for each in models for model in (_nested(resolved(each)) or ((),))[0])


def _choose(models: Models, table: Any) -> type[Section] | None:
    models = _real(models)
    return models[0] if len(models) == 1 else of_kind(models, table)


@cache
def _keys(model: type[Section]) -> dict[str, tuple[Models, bool] | None]:
    return {field.alias or name: _nested(field.annotation) for name, field in model.model_fields.items()}


def _unknown(key: str, value: object, known: list[str]) -> str:
    if ":" in key:
        return "Put a space after the colon."
    if value == "" and not closest(key, known):
        return "Between braces a comma ends a value: put text that holds one in quotes, and no space in a number."
    return suggestion(key, known, "keys here")


def _known(data: Any, models: Models, path: Path, faults: list[Fault]) -> Any:
    """`data` with each unknown key reported, and then taken as the key that it resembles, or dropped."""
    if is_list(data) and path and isinstance(path[-1], str):
        return [_known(item, models, (*path, i), faults) for i, item in enumerate(data)]
    if not isinstance(data, dict) or (model := _choose(models, data)) is None:
        return data
    keys, table = _keys(model), {}
    for key, value in data.items():
        here = (*path, str(key))
        if key not in keys:
            if len(faults) > MAX_PROBLEMS:
                continue
            faults.append(Fault(here, f"unknown key {shown(key)}", _unknown(str(key), value, list(keys))))
            key = closest(str(key), keys)
            if key is None or key in data or key in table:
                continue
        match keys[key]:
            case (inner, True) if isinstance(value, dict):
                value = {name: _known(item, inner, (*here, str(name)), faults) for name, item in value.items()}
            case (inner, False):
                value = _known(value, inner, here, faults)
        table[key] = value
    return table


def _fault(error: ErrorDetails, data: Any) -> Fault:
    root = data
    path: list[str | int] = []
    for part in error["loc"]:
        is_tag = str(part).startswith("<") and not (isinstance(data, dict) and part in data)
        if not is_tag and part != "[key]":
            path.append(str(part) if isinstance(data, dict) else part)
            if isinstance(data, dict):
                data = data.get(part)
            else:
                data = data[part] if is_list(data) and isinstance(part, int) and part < len(data) else None
    refusal, found = error.get("ctx", {}).get("error"), shown(error["input"])
    if isinstance(refusal, Refusal):
        cause, fix = refusal.cause, refusal.fix
    elif error["type"] == "missing":
        cause, fix = "this key is missing", f"Add '{path[-1]}'. {_description(tuple(path), root)}"
    elif error["type"] == "kind" and isinstance(data, dict):
        path.append("kind")
        cause = f"{shown(data['kind'])} is not one of the choices" if "kind" in data else "this key is missing"
        fix = suggestion(text_of(data.get("kind")) or "", error["ctx"]["kinds"].split(", "), "choices")
    elif error["type"] == "tuple_type":
        cause, fix = f"expected a list, found {found}", "Start each item with '- ', or write [first, second]."
    elif error["type"] in ("model_type", "dict_type", "kind"):
        cause, fix = f"expected a table of keys, found {found}", "Write 'key: value', with a space after the colon."
    else:
        cause, fix = f"{found}: {error['msg']}", "Check the value."
    return Fault(tuple(path), cause, fix)


def _description(path: Path, data: Any) -> str:
    models: Models = (Project,)
    named = False
    for part in path[:-1]:
        if named or isinstance(part, int):
            named = False
        else:
            models, named = _keys(_choose(models, data) or _real(models)[0]).get(part) or (models, False)
        data = data.get(part) if isinstance(data, dict) else data[part] if is_list(data) else None
    model = _choose(models, data) or _real(models)[0]
    return next((f.description or "" for name, f in model.model_fields.items() if (f.alias or name) == path[-1]), "")


def _tables(value: object, path: Path) -> Iterator[tuple[Path, Section]]:
    if isinstance(value, Section):
        yield path, value
        for key, nested in _keys(type(value)).items():
            if nested:
                yield from _tables(getattr(value, key), (*path, key))
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _tables(item, (*path, name))
    elif isinstance(value, tuple):
        for i, item in enumerate(value):
            yield from _tables(item, (*path, i))


def _survivors(data: dict[str, Any], errors: list[ErrorDetails]) -> Iterator[tuple[Path, Section]]:
    """The valid items of the sections that have invalid ones."""
    broken = {error["loc"][:2] for error in errors}
    for section in dict.fromkeys(str(place[0]) for place in sorted(broken, key=str)):
        items, nested = data[section], _keys(Project)[section]
        if nested and (section,) not in broken and (nested[1] or is_list(items)):
            for key, item in items.items() if nested[1] else enumerate(items):
                if (section, key) not in broken and isinstance(key, str if nested[1] else int):
                    several = enumerate(item) if is_list(item) else ()
                    places: list[tuple[Path, Any]] = [((section, key, i), table) for i, table in several]
                    for place, table in places or [((section, key), item)]:
                        if model := _choose(nested[0], table):
                            yield from _tables(model.model_validate(table), place)


def _marked(node: Any, path: Path, line: int | None = None) -> Iterator[tuple[Path, object]]:
    """The values left to be filled in, each with what tells it apart: an alias repeats a value, but not its line."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield from _marked(value, (*path, key), getattr(node, "lines", {}).get(key))
    elif is_list(node):
        for i, value in enumerate(node):
            yield from _marked(value, (*path, i))
    elif node == MARK:
        yield path, (line, path[-1]) if line and path[0] == "floors" else path


def _to_fill_in(data: dict[str, Any], faults: list[Fault]) -> list[Fault]:
    """`faults`, with one plain request in place of whatever was said of each marked value."""
    marked = dict(_marked(data, ()))
    requests: dict[object, Fault] = {}
    for path, identity in marked.items():
        if identity not in requests and len(requests) <= MAX_PROBLEMS:
            about = _description(path if isinstance(path[-1], str) else path[:-1], data)
            requests[identity] = Fault(path, f"fill this in: it is still marked {MARK}", about)
    others = [fault for fault in faults if not any(fault.path[:n] in marked for n in range(len(fault.path) + 1))]
    return [*requests.values(), *others]


def draft_of(source: dict[str, Any]) -> Draft:
    """All that the schema can say of `source`."""
    faults: list[Fault] = []
    data = _known(source, (Project,), (), faults)
    tables: list[tuple[Path, Section]] = []
    try:
        project = Project.model_validate(data)
    except ValidationError as invalid:
        errors = invalid.errors(include_url=False)
        faults += [_fault(e, data) for e in errors[: 2 * MAX_PROBLEMS] if e["type"] != "default_factory_not_called"]
        broken = {error["loc"][0] for error in errors}
        project = Project.model_validate({key: value for key, value in data.items() if key not in broken})
        tables += _survivors(data, errors)
    tables += _tables(project, ())
    faults += [fault.under(path) for path, table in tables for fault in table.faults()]
    return Draft(data, project, tables, _to_fill_in(source, faults))
