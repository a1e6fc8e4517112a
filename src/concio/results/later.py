"""Types that are imported when a value first needs them.

Most projects have no arch, no retrofit and no new building. Defining the tables and records of all those would take a
tenth of a short run.
"""

from functools import cache
from pkgutil import resolve_name
from typing import Any, ClassVar

from pydantic import BaseModel, GetJsonSchemaHandler, TypeAdapter
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema, core_schema


class _Later:
    home: ClassVar[str]

    @classmethod
    def __get_pydantic_core_schema__(cls, _source: Any, _handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda value: _adapter(cls.home).validate_python(value),
            serialization=core_schema.plain_serializer_function_ser_schema(_ready),
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, _schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        return handler(_adapter(cls.home).core_schema)


def later(home: str) -> Any:
    """Stands in a field for the model, or the choice of models, at `home`: "module:name"."""
    return type(home.partition(":")[2], (_Later,), {"home": home})


def is_later(hint: Any) -> bool:
    return isinstance(hint, type) and issubclass(hint, _Later)


def resolved(hint: Any) -> Any:
    """The type that `hint` stands for; any other as it is."""
    return resolve_name(hint.home) if is_later(hint) else hint


@cache
def _adapter(home: str) -> TypeAdapter[Any]:
    hint = resolve_name(home)
    if isinstance(hint, type) and issubclass(hint, BaseModel):
        hint.model_rebuild()
    adapter: TypeAdapter[Any] = TypeAdapter(hint)
    return adapter


def _ready(value: BaseModel) -> BaseModel:
    """A model writes itself, once its own schema is built."""
    value.model_rebuild()
    return value
