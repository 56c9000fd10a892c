"""From Python's values to the words that a command takes."""

import datetime
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np

from oedo._errors import InputError

Path: TypeAlias = str | os.PathLike[str]
Quantity: TypeAlias = str | float | tuple[float, str] | datetime.timedelta
"""Such as ``"20 mm"`` or ``(20, "mm")``; a bare number if it has no unit."""
When: TypeAlias = Quantity | datetime.date | np.datetime64
"""A time from the start of the works, or a date."""

DEEPEST = 20


def refusal(name: str, wanted: str, value: object) -> InputError:
    return InputError(f"{name} must be {wanted}, not {type(value).__name__}.")


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise InputError(f"{text[:60]!r} holds a null character.")
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeError:
        raise InputError(f"{text[:60]!r} is not valid text.") from None


def path_word(path: object, name: str) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise refusal(name, "a path", path)
    return encoded(os.fsdecode(path))


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool | np.timedelta64)


def has_unit(value: Any) -> bool:
    """Whether it is such as (20, "mm"), and not a range such as (0, "50 kPa")."""
    if not (isinstance(value, tuple) and len(value) == 2 and is_number(value[0]) and isinstance(value[1], str)):
        return False
    return not value[1][:1].isdigit() or value[1].startswith("1/")


def is_list(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) and not has_unit(value)


def share_a_unit(value: Any) -> bool:
    """Whether it is such as (array, "mm")."""
    return isinstance(value, tuple) and len(value) == 2 and is_list(value[0]) and isinstance(value[1], str)


def items_of(value: Any, name: str) -> list[Any]:
    """The items of a list, or a single value as a list of one."""
    if not is_list(value):
        return [value]
    if share_a_unit(value):
        return [(number, value[1]) for number in items_of(value[0], name)]
    items = [item for item, _ in zip(value, range(1_000_001))]
    if len(items) > 1_000_000:
        raise InputError(f"{name} has more than 1000000 values.")
    return items


def word(value: Any, name: str) -> str:
    """One value. A number keeps every digit."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if isinstance(value, str):
        return value
    if is_number(value):
        if isinstance(value, numbers.Integral) and abs(int(value)) < 2**53:
            return str(int(value))
        try:
            return repr(float(value))
        except OverflowError:
            return "inf"
    if has_unit(value):
        return f"{word(value[0], name)} {value[1]}"
    if isinstance(value, np.timedelta64):
        value = value.astype("timedelta64[us]").item()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds()!r} s"
    raise refusal(name, 'a number, or text such as "20 mm"', value)


def moment(value: Any, name: str) -> str:
    """The same where it may be a date. One with a time zone is in UTC, as a frame's are."""
    if isinstance(value, np.datetime64):
        return str(value.astype("datetime64[s]")).removesuffix("T00:00:00")
    return value.isoformat().removesuffix("T00:00:00") if isinstance(value, datetime.date) else word(value, name)


def one_by_one(column: Any) -> Any:
    """On a site, a role may have a list of columns."""
    if not isinstance(column, Mapping):
        return column
    lists = {role: value if isinstance(value, list) and value else [value] for role, value in column.items()}
    return [text for role, items in lists.items() for item in items for text in option_words("column", {role: item})]


def switch(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise refusal(name, "True or False", value)
    return bool(value)


def toml_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", " ")


def toml(value: Any, name: str, depth: int = 0) -> str:
    """As a case file has it, on one line. A key whose value is None is left out."""
    if depth > DEEPEST:
        raise InputError(f"{name[:60]} is nested more than {DEEPEST} deep.")
    if isinstance(value, Mapping):
        return "{ " + ", ".join(assignments(value, name + ".", depth + 1)) + " }"
    if is_list(value):
        items = enumerate(items_of(value, name), 1)
        return "[" + ", ".join(toml(item, f"{name}.{place}", depth + 1) for place, item in items) + "]"
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    return word(value, name) if is_number(value) else toml_text(word(value, name))


def assignments(table: Mapping[Any, Any], prefix: str = "", depth: int = 0) -> list[str]:
    for key in table:
        if not isinstance(key, str):
            raise refusal(f"a key of {prefix[:-1] or 'the case'}", "text", key)
    return [f"{toml_text(key)} = {toml(item, prefix + key, depth)}" for key, item in table.items() if item is not None]


def entry(option: str, key: str, value: Any) -> str:
    """One item of an option that is a dictionary."""
    name = f"{option}[{key!r}]"
    if option == "set":
        if isinstance(value, str) and not value.strip():
            raise InputError(f"{name} is empty. To remove the key, give None.")
        return "" if value is None else value if isinstance(value, str) else toml(value, name)
    items = list(value) if option == "column" and isinstance(value, tuple) else items_of(value, name)
    separator = {"vary": ",", "column": ":"}.get(option, ";" if key == "phases" else "..")
    words = [word(item, name) for item in items]
    if not words or (is_list(value) and option == "vary" and any("," in text for text in words)):
        raise InputError(f"{name} must have at least one value, each with a decimal point and no comma.")
    return separator.join(words)


def as_range(values: Any, name: str) -> Any:
    """A tuple of two ends becomes a range. A list stays the values to choose from."""
    is_pair = isinstance(values, tuple) and len(values) == 2 and not has_unit(values) and not share_a_unit(values)
    return "..".join(word(end, name) for end in values) if is_pair else values


def option_words(option: str, value: Any) -> list[str]:
    """The option's value each time that it would stand on the command line."""
    if option in ("set", "column", "pick", "bound", "vary", "lift", "spread"):
        if isinstance(value, Mapping):
            return [f"{moment(key, f'a key of {option}')}={entry(option, key, item)}" for key, item in value.items()]
        items = items_of(value, option)
        if not all(isinstance(item, str) and "=" in item for item in items):
            raise refusal(option, "a dict", value)
        return items
    if option in ("compare", "coupled", "each_plate", "own_until", "one_step", "sheet", "svg", "xlsx", "ags"):
        return [""] if switch(value, option) else []
    if option in ("picks", "plates"):
        return [os.fsdecode(path_word(value, option))]
    if option in ("start", "until", "last_lift", "residual_after", "date"):
        return [moment(value, option)]
    if option in ("heights", "at", "free", "fit_steps", "exclude"):
        items = items_of(value, option)
        return [",".join(moment(item, option) for item in items) if items or option != "free" else "none"]
    # A list gives a value for each data file of a fit.
    items = items_of(value, option)
    if not items:
        raise InputError(f"{option} is empty. Give a value, or None.")
    return ["" if item is None else word(item, option) for item in items]
