"""What the keywords of the commands take."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias

from oedo._words import Path, Quantity

Case: TypeAlias = Path | Mapping[str, Any]
"""The path of a case file, its text, or its tables as a dict."""
Readings: TypeAlias = Any
"""A path, the bytes of a file, a ``Run``, a pandas frame, a dict of arrays or an array with a row for each reading."""
Keyed: TypeAlias = Mapping[str, Any] | Sequence[str]
"""A dict, or the command line's ``"KEY=VALUE"`` texts."""
Progress: TypeAlias = Callable[[float, str], object]
ForEach: TypeAlias = Quantity | Sequence[Quantity | None] | None
System: TypeAlias = Literal["si", "us"]
Units: TypeAlias = System | Mapping[str, str]
"""Those in which the report is shown, or those of the columns that are given, by their names."""


def column_units(units: Units | None) -> Mapping[str, str] | None:
    return None if isinstance(units, str) else units


def options(given: dict[str, Any], *operands: str) -> dict[str, Any]:
    """The keywords that go to the command as they are."""
    if isinstance(given.get("units"), Mapping) and "column" in given:
        operands += ("units",)
    return {name: value for name, value in given.items() if name not in operands}
