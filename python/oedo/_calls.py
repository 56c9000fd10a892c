"""Puts a call of a function to the front door, and hands its result over."""

import os
import warnings
from collections.abc import Mapping
from typing import Any, TypeVar

from oedo import _columns, _core, _words
from oedo._errors import InputError, ResultWarning, SolveError
from oedo._results import Result, Run, hears_signals

Kind = TypeVar("Kind", bound=Result)


def word_input(text: str) -> _core.Input:
    return _core.Input(_words.encoded(text))


def is_case_dict(value: Any) -> bool:
    """A case has tables in it, and readings have none."""
    return isinstance(value, Mapping) and any(isinstance(item, Mapping) for item in value.values())


def holds_a_case(value: Any) -> bool:
    """Whether it is a case as a dict or as text."""
    if isinstance(value, str):
        return "\n" in value and any(table in value for table in ("[soil", "[[layer]]"))
    return is_case_dict(value)


def case_input(case: Any) -> _core.Input:
    if isinstance(case, Mapping):
        return _core.Input(b"case", _words.encoded("\n".join(_words.assignments(case))), _core.Form.keys, "")
    if isinstance(case, str) and "\n" in case:
        return _core.Input(b"case.toml", _words.encoded(case), _core.Form.file, "")
    if not isinstance(case, str | os.PathLike):
        raise _words.refusal("case", "a path or a dict", case)
    return _core.Input(_words.path_word(case, "case"))


def holds_arrays(data: Any) -> bool:
    return not isinstance(data, str | bytes | os.PathLike | Run) and not is_case_dict(data)


def table_input(data: Any, units: Any, name: str, column: Any = None, site: bool = False) -> _core.Input:
    if isinstance(data, str) and "\n" in data:
        data = _words.encoded(data)
    if isinstance(data, str | os.PathLike):
        return _core.Input(_words.path_word(data, name))
    if isinstance(data, bytes):
        return _core.Input(name.encode(), data, _core.Form.file, "")
    if isinstance(data, Run):
        text = _columns.table_text(data.history, None, name, [])
        return _core.Input(name.encode(), text, _core.Form.columns, data._job.summary())
    roles = [] if column is None else _words.option_words("column", column)
    return _core.Input(name.encode(), _columns.table_text(data, units, name, roles, site), _core.Form.columns, "")


def readings_input(readings: Any, units: Any, column: Any) -> _core.Input | None:
    """Of the plates and piezometers of a site."""
    _columns.check_units(units, [readings] if readings is not None and holds_arrays(readings) else [])
    return None if readings is None else table_input(readings, units, "readings", column, site=True)


def call(kind: type[Kind], command: str, operands: list[_core.Input], keywords: dict[str, Any]) -> Kind:
    """Takes from `keywords` those that are about the call itself. The rest are the command's options."""
    output = keywords.pop("output", None)
    progress = keywords.pop("progress", None)
    strict = _words.switch(keywords.pop("strict", False), "strict")
    details = _words.switch(keywords.pop("details", False), "details") or output is not None
    if progress is not None and not callable(progress):
        raise _words.refusal("progress", "a function of a fraction and a text", progress)
    options = []
    for name, value in keywords.items():
        if value is None:
            continue
        if name == "cases":
            options.append((name, table_input(value, None, name)))
        elif isinstance(value, _core.Input):
            options.append((name, value))
        else:
            options += [(name.replace("_", "-"), word_input(word)) for word in _words.option_words(name, value)]
    folder = None if output is None else _words.path_word(output, "output")

    job = _core.perform(command, operands, options, folder, details, hears_signals(), progress)
    result = kind(job)
    if folder is not None and (kept := job.write(folder)):
        warnings.warn(kept, ResultWarning, stacklevel=3)
    if strict and not job.is_complete():
        error = SolveError(job.failure())
        error.result = result
        raise error
    for text in job.warnings() + ([] if job.is_complete() else [f"The result is incomplete. {job.failure()}"]):
        warnings.warn(text, ResultWarning, stacklevel=3)
    return result


def fit_operands(sources: tuple[Any, ...], case: Any, units: Any, column: Any) -> list[_core.Input]:
    """The case, if there is one, and then the data. A list of files or tables stands for its items."""
    flat = [] if case is None else [case]
    for source in sources:
        several = isinstance(source, list | tuple) and source and all(is_source(item) for item in source)
        flat += source if several else [source]
    if not flat:
        raise InputError("fit needs data. See help(oedo.fit).")
    is_case = [holds_a_case(item) for item in flat]
    is_case[0] = is_case[0] or case is not None
    _columns.check_units(units, [item for item, own in zip(flat, is_case) if not own and holds_arrays(item)])
    first = 0 if is_case[0] else 1
    joint = len(flat) + first > 2
    return [
        case_input(item) if own else table_input(item, units, f"data {place}" if joint else "data", column)
        for place, (item, own) in enumerate(zip(flat, is_case), first)
    ]


def forecast_operands(first: Any, second: Any, case: Any, readings: Any, units: Any, column: Any) -> list[_core.Input]:
    """The case and then the readings. Those that are not named may come in either order."""
    given = [item for item in (first, second) if item is not None]
    if not 1 <= len(given) + (case is not None) + (readings is not None) <= 2:
        raise InputError("forecast takes readings, a case, or one of each. See help(oedo.forecast).")
    for item in sorted(given, key=lambda item: not names_a_case(item)):
        if case is None and (names_a_case(item) or readings is not None or len(given) == 2):
            case = item
        else:
            readings = item
    table = readings_input(readings, units, column)
    return ([] if case is None else [case_input(case)]) + ([] if table is None else [table])


def names_a_case(item: Any) -> bool:
    return holds_a_case(item) or (isinstance(item, str | os.PathLike) and os.fsdecode(item).lower().endswith(".toml"))


def is_source(item: Any) -> bool:
    """Whether it is a whole file or table, and not one row of a table."""
    if isinstance(item, Mapping):
        return all(_words.is_list(values) for values in item.values())
    return not holds_arrays(item) or getattr(item, "ndim", 0) == 2
