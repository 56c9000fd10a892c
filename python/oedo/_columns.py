"""From arrays and frames to a table, which then takes the same path as a laboratory's file."""

import datetime
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from oedo._errors import InputError
from oedo._words import encoded, is_number, refusal, share_a_unit

Named = list[tuple[Any, Any]]
TIME_WORDS = re.compile(r"(?i)(?<![a-z])(time|elapsed|zeit|tijd|temps|tiempo|s|sec|min|h|hours?|days?)(?![a-z])")


def named_columns(data: Any, name: str, site: bool = False) -> Named:
    if isinstance(data, Mapping) or (hasattr(data, "columns") and hasattr(data, "index")):
        columns = list(data.items())
        if any(is_number(key) for key, _ in columns):
            raise InputError(f"{name} has numbers for names. Name its columns, or give an array, whose count from 1.")
        if isinstance(data, Mapping):
            return columns
        # A pandas frame's index may be its step or its time, unless a column is that.
        timed = not site and any(TIME_WORDS.search(str(key)) for key, _ in columns)
        for level in map(data.index.get_level_values, range(data.index.nlevels)):
            if not timed if level.dtype.kind in "mM" else level.name is not None and level.name not in data.columns:
                columns.append((level.name or "time", level))
        return columns
    if isinstance(data, list) and data and all(isinstance(row, Mapping) for row in data):
        return [(key, [row.get(key) for row in data]) for key in {key: None for row in data for key in row}]
    if isinstance(data, np.ndarray) and data.dtype.names:
        return [(key, data[key]) for key in data.dtype.names]
    if not isinstance(data, np.ndarray | list):
        raise refusal(name, "a path, a dict of arrays, a frame or an array with a row for each reading", data)
    return list(enumerate(array_of(data, 2, name).T))


def array_of(values: Any, dimensions: int, name: str) -> NDArray[Any]:
    if getattr(getattr(values, "dtype", None), "tz", None) is not None:
        values = getattr(values, "dt", values).tz_convert(None)
    try:
        if isinstance(values, list | tuple):
            array = np.array(values, dtype=object)
        elif hasattr(values, "filled"):
            array = values.filled("NaT") if values.dtype.kind in "mM" else values.astype(object).filled(np.nan)
        else:
            array = np.asarray(values)
        if array.dtype == object and array.size and isinstance(array.flat[0], datetime.timedelta | np.timedelta64):
            array = array.astype("timedelta64[us]")
        if array.dtype.kind in "mM":
            array = array.astype(f"{array.dtype.kind}8[us]", casting="same_kind")
    except (ValueError, TypeError) as error:
        raise InputError(f"{name} is not an array: {error}") from None
    if array.ndim != dimensions or array.dtype.kind in "cV":
        wanted = "a row of equal length for each reading" if dimensions == 2 else "one real number for each row"
        raise InputError(f"{name} must have {wanted}, but has the shape {array.shape} and the type {array.dtype}.")
    return array


def plain(text: str) -> str:
    """Text must not end its cell, nor make its row a comment."""
    return re.sub(r'[\t\n\r"\0]', " ", text).lstrip("#/ ")


def cell(value: Any, name: str) -> str:
    if is_number(value):
        return repr(float(value)) if abs(value) < 1e308 else "nan" if value != value else "inf"
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(value, list | tuple | Mapping | np.ndarray | complex):
        raise InputError(f"{name} must have one real number for each row, but holds a {type(value).__name__}.")
    return plain(str(value))


def cells_of(array: NDArray[Any], name: str) -> list[str]:
    if array.dtype.kind in "mM":
        known = array[~np.isnat(array)]
        origin = known[0] if array.dtype.kind == "M" and len(known) else np.zeros((), array.dtype)
        array = (array - origin) / np.timedelta64(1, "s")
    if array.dtype.kind in "fiu":
        return list(map(repr, array.astype(float).tolist()))
    return [cell(value, name) for value in array]


def time_heading(key: Any, columns: Named, roles: list[str]) -> str:
    """Of datetimes or timedeltas, which become seconds. Whatever their name, they are the time if none other is."""
    named = [role.partition("=")[2] for role in roles if role.partition("=")[2].partition(":")[0] == str(key)]
    if any(":" in words for words in named):
        raise InputError(f"{key!r} holds times that have their own unit. Name it in column= with none.")
    others = any(TIME_WORDS.search(str(other)) for other, _ in columns if other != key)
    return f"{key} (s)" if named or others or re.search("(?i)step|stage", str(key)) else "time (s)"


def table_text(data: Any, units: Any, name: str, roles: list[str], site: bool = False) -> bytes:
    """Separated by tabs, with every digit. Columns that are only numbered have an empty line for their header.

    `roles` are the words of the option `column`. The readings of a `site` keep their dates.
    """
    if not isinstance(units, Mapping | None):
        raise refusal("units", 'a dict, "si" or "us"', units)
    columns = named_columns(data, name, site)
    own_units = getattr(data, "attrs", {}).get("units", {})
    if not isinstance(own_units, Mapping):
        raise refusal(f'{name}.attrs["units"]', "a dict", own_units)
    all_units = {**own_units, **(units or {})}
    header: list[str] = []
    cells: list[list[str]] = []
    for key, values in columns:
        place = f"{name}[{key!r}]"
        unit = all_units.get(key)
        if isinstance(key, tuple) and len(key) == 2:
            key, unit = key
        if share_a_unit(values):
            values, unit = values
        array = array_of(values, 1, place)
        heading = f"{key} ({unit})" if unit else str(key)
        if site and array.dtype.kind == "M":
            header.append(plain(str(key)))
            cells.append([text.replace("NaT", "") for text in np.datetime_as_string(array, unit="s")])
        else:
            header.append(plain(time_heading(key, columns, roles) if array.dtype.kind in "mM" else heading))
            cells.append(cells_of(array, place))
        if len(cells[-1]) != len(cells[0]):
            raise InputError(f"{place} has {len(cells[-1])} rows, but {columns[0][0]!r} has {len(cells[0])}.")
    if not cells or not cells[0]:
        raise InputError(f"{name} is empty.")
    numbered = all(is_number(key) for key, _ in columns)
    if numbered and all_units:
        raise InputError('columns with no names take their units with their roles, as in column={"time": (1, "s")}.')
    if name == "cases":  # There an empty cell keeps the case's own value, but an empty row would be lost.
        cells = [["" if text == "nan" else text for text in column] for column in cells]
        if not all(map(any, zip(*cells))):
            raise InputError("cases has a row with no value. Give it one, or remove it.")
    rows = ["" if numbered else "\t".join(header), *map("\t".join, zip(*cells))]
    return encoded("\n".join(rows) + "\n")


def check_units(units: Any, tables: list[Any]) -> None:
    """A unit for a column that is not there is a slip, which must not pass in silence."""
    if units is None:
        return
    if not isinstance(units, Mapping):
        raise refusal("units", "a dict", units)
    names = [key for table in tables for key, _ in named_columns(table, "data")]
    for key in units:
        if key not in names:
            raise InputError(f"units names {key!r}, but no array has that name. For a file, give it in column=.")
