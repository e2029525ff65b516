"""A fixed, hashable and valid set of settings, and what is wrong with one that is refused."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, NoReturn, Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from calc.caching import cached, constant
from models.errors import InputError, suggest
from models.scheme.setting import Setting
from models.scheme.traits import Override

K = TypeVar("K")
V = TypeVar("V")


class FrozenDict(dict[K, V]):
    """A dictionary that can sit inside a value: fixed and hashable."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("settings can't be changed in place")

    __setitem__ = __delitem__ = clear = pop = popitem = setdefault = update = _refuse


class SettingError(InputError):
    """`path` leads to the setting at fault, and `problem` says what is wrong with it."""

    def __init__(self, problem: str, *path: str | int) -> None:
        self.problem, self.path = problem, path
        super().__init__(f"{'.'.join(map(str, path))}: {problem}" if path else problem)


class Settings(BaseModel):
    """A fixed, hashable and valid set of settings."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    # In a section of the job: the keys that hold a group's name, or a table by group. They follow a renaming.
    group_keys: ClassVar[tuple[str, ...]] = ()

    # In a slot, so that a copy with other values can't inherit it.
    __slots__ = ("__hashed__",)

    def __hash__(self) -> int:
        """Worked out once, since every cache asks for it."""
        try:
            return _HASHED.__get__(self)
        except AttributeError:
            _HASHED.__set__(self, hashed := hash(tuple(map(self.__dict__.get, type(self).model_fields))))
            return hashed

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, Mapping) else ():
            if key not in cls.model_fields:
                raise SettingError(f"This key is not known. {suggest(str(key), cls.model_fields)}", key)
        return data

    @classmethod
    def read(cls, data: Any) -> Self:
        """Validate `data`, raising a SettingError for the first thing wrong with it."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise _first_problem(error) from None

    def changed(self, **changes: Any) -> Self:
        return self.read({**dict(self), **changes})

    @classmethod
    def declared(cls) -> Iterator[tuple[str, Setting]]:
        return cls.traits(Setting)

    @classmethod
    def traits(cls, kind: type[V]) -> Iterator[tuple[str, V]]:
        """Whatever of that `kind` the fields are declared with, in order, and each one's key."""
        return iter(_traits(cls, kind))

    @classmethod
    def keys_with(cls, trait: object) -> list[str]:
        return [key for key, field in cls.model_fields.items() if trait in field.metadata]

    @classmethod
    def defaults_with(cls, trait: object) -> dict[str, Any]:
        return {key: cls.model_fields[key].default for key in cls.keys_with(trait)}

    def overridden(self) -> set[str]:
        """The keys that the others here leave with no effect."""
        return {key for key, override in self.traits(Override) if override.when(self)}

    def is_given(self, key: str) -> bool:
        """Somebody chose it: it is not merely a default."""
        return bool(getattr(self, key) != type(self).model_fields[key].default)

    @classmethod
    def setting(cls, key: str) -> Setting:
        return dict(cls.declared())[key]


@constant
def _traits(settings: type[Settings], kind: type) -> tuple[tuple[str, Any], ...]:
    fields = settings.model_fields.items()
    return tuple((key, item) for key, field in fields for item in field.metadata if isinstance(item, kind))


_HASHED = vars(Settings)["__hashed__"]
Found = TypeVar("Found", bound=Settings)
Place = tuple[str | int, ...]
_PLAIN = (str, float, int, type(None))


def settings_in(held: Any, kind: type[Found], place: Place = ()) -> Iterator[tuple[Place, Found]]:
    """Every set of settings of that `kind` inside `held`, however deep, with the keys that lead to it."""
    if isinstance(held, kind):
        yield place, held
    elif isinstance(held, Settings):
        yield from (((*place, *within), found) for within, found in _inside(held, kind))
    elif isinstance(held, Mapping | tuple):
        for key, inner in enumerate(held) if isinstance(held, tuple) else held.items():
            if not isinstance(inner, _PLAIN):
                yield from settings_in(inner, kind, (*place, key))


@cached(256)
def _inside(held: Settings, kind: type[Found]) -> tuple[tuple[Place, Found], ...]:
    """Remembered, since an edit leaves nearly all the settings as they were."""
    return tuple(settings_in(dict(held), kind))


def _first_problem(error: ValidationError) -> SettingError:
    first = error.errors()[0]
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, SettingError):
        return SettingError(cause.problem, *first["loc"], *cause.path)
    if isinstance(cause, InputError):
        return SettingError(str(cause), *first["loc"])
    if first["type"] == "missing" or first["input"] is None:
        return SettingError("A value is needed here. Add one.", *first["loc"])
    wanted = {
        "tuple_type": "It must be a list: in square brackets, or a section in double ones such as [[bases]].",
        "model_type": "It must be a table of keys: a section, or { key = value }.",
        "dict_type": "It must be a table of keys: a section, or { key = value }.",
    }
    return SettingError(wanted.get(first["type"], f"{first['msg']}."), *first["loc"])
