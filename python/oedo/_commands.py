"""The commands that start from a case, or from nothing. The keywords of each are its options."""

import tomllib
from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

from oedo import _words
from oedo._calls import call, case_input, readings_input, word_input
from oedo._errors import InputError
from oedo._keywords import Case, Keyed, Progress, Readings, System, Units, column_units, options
from oedo._results import Hypotheses, Result, Run, Sweep, Verification
from oedo._words import Path, Quantity, When


def run(
    case: Case,
    *,
    set: Keyed | None = None,
    readings: Readings | None = None,
    units: Units | None = None,
    column: Keyed | None = None,
    decimal: Literal["point", "comma"] | None = None,
    start: When | None = None,
    details: bool = False,
    sheet: bool = False,
    jobs: int | None = None,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Simulates a test or a site.

    Args:
        case: a path or a dict; ``oedo.keys()`` lists the keys.
        set: changes keys, as ``{"soil.Cc": 1.1, "stage.1.stress": "300 kPa"}``. None removes one.
        readings: of a site's plates and piezometers, to lay over its curves. See ``summary["readings"]``.
        column, decimal, start: describe the readings, as for ``forecast``.
        details: keeps the fields and the curves for plots at once. Without it the case is solved a second time, if and
            when ``fields``, ``figures``, ``report`` or ``write`` needs them.
        sheet: for a site, accounts for the difference from the classical calculation. See ``summary["hand"]``.
        jobs: the threads that solve a site's further verticals; one for each core if it is None.
        units: "us" shows the report and the figures in US units; tables and the summary stay in SI. A dict gives the
            units of the readings' columns, by their names.
        svg, xlsx: add a file for each plot, and ``results.xlsx``, to the files that are written.
        output: a folder to write the command's files to.
        strict: raises ``SolveError`` in place of returning an incomplete result.
        progress: is called now and then with the fraction done and a text.

    Raises:
        InputError: the case or an option is at fault.
    """
    column = _words.one_by_one(column)
    readings = readings_input(readings, column_units(units), column)
    return call(Run, "run", [case_input(case)], options(locals(), "case"))


def select_rate(
    case: Case,
    *,
    set: Keyed | None = None,
    to: Quantity | None = None,
    resolution: Quantity | None = None,
    drainage: str | None = None,
    min_speed: Quantity | None = None,
    max_speed: Quantity | None = None,
    min_duration: Quantity | None = None,
    max_duration: Quantity | None = None,
    coupled: bool = False,
    jobs: int | None = None,
    units: System | None = None,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    progress: Progress | None = None,
) -> Result:
    """Simulates CRS tests of the case's specimen, and recommends a rate: ``summary["recommended_per_s"]``.

    Args:
        to: the total stress at the end of loading; by default the greatest that the stages name.
        resolution: of the pore-pressure transducer; by default 0.1 kPa.
        drainage: "top", "bottom" or "both"; by default the case's, but "top" for a case of load steps that has both.
        min_speed, max_speed: that the frame can drive; assumed to be 0.0001 and 1 mm/min.
        min_duration, max_duration: that loading may take; assumed to be 1 h and 14 d.
        coupled: check the recommended rate on the coupled engine, where the soil can move sideways.
        jobs: threads to use; by default one for each core.
        set, units, svg, xlsx, output, progress: as for ``run``.
    """
    return call(Result, "select-rate", [case_input(case)], options(locals(), "case"))


def hypotheses(
    case: Case,
    *,
    set: Keyed | None = None,
    heights: Quantity | Iterable[Quantity] | None = None,
    at: Quantity | Iterable[Quantity] | None = None,
    own_until: bool = False,
    one_step: bool = False,
    plate_accuracy: Quantity | None = None,
    piezometer_accuracy: Quantity | None = None,
    jobs: int | None = None,
    units: System | None = None,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Hypotheses:
    """Runs the case's loading with creep only after primary consolidation (A), and at all times (B).

    Args:
        heights: to run it at, such as ``["20 mm", "2 m"]``.
        at: dates of the settlement forecasts.
        own_until: let each hypothesis meet an ``until`` at its own date. By default A is loaded at B's dates.
        one_step: in place of the case's stages, one load step to the greatest stress that they name.
        plate_accuracy: of a settlement plate that is to tell A from B in a ground, such as ``"10 mm"``.
        piezometer_accuracy: the same for a piezometer, such as ``"2 kPa"``.
        jobs: threads to use; by default one for each core.
        set, units, svg, xlsx, output, strict, progress: as for ``run``.
    """
    return call(Hypotheses, "hypotheses", [case_input(case)], options(locals(), "case"))


def sweep(
    case: Case,
    *,
    set: Keyed | None = None,
    vary: Keyed | None = None,
    cases: Readings | None = None,
    samples: int | None = None,
    seed: int | None = None,
    find: str | Keyed | None = None,
    target: str | None = None,
    jobs: int | None = None,
    units: System | None = None,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Sweep:
    """Runs a grid, a table or a Latin hypercube of variants of a case, or finds the value that meets a target.

    A variant that fails or is invalid has that for its ``status``, and the sweep goes on.

    Args:
        vary: for each key, its values, as ``{"soil.Cc": [0.8, 1.0]}``, or a range, as ``"0.8..1.2:5"``.
        cases: in place of ``vary``, a file or columns, with a key for each column and a variant in each row.
        samples: the size of a hypercube, over ranges such as ``(0.8, 1.2)`` or ``"1e-10 m/s..1e-8 m/s:log"``.
        seed: of the hypercube.
        find: a key to solve for in each variant, alone or with its range: ``{"drain.spacing": ("1 m", "3 m")}``.
        target: what it must give, as ``"residual_settlement < 10 cm"``. The answer is in ``summary["find"]``.
        jobs: threads to use; by default one for each core.
        output: a folder for the files. An interrupted sweep then resumes when it is called again.
        set, units, svg, xlsx, strict, progress: as for ``run``.
    """
    if samples is not None and isinstance(vary, Mapping):
        vary = {key: _words.as_range(values, key) for key, values in vary.items()}
    if isinstance(find, Mapping):
        if len(find) != 1:
            raise InputError("find takes one key. Give the others to vary.")
        (find,) = (f"{key}={_words.entry('find', key, ends)}" for key, ends in find.items())
    return call(Sweep, "sweep", [case_input(case)], options(locals(), "case"))


def verify(
    *names: str, tolerance: float | None = None, strict: bool = False, progress: Progress | None = None
) -> Verification:
    """Runs the solver against exact solutions: the checks that begin with one of the names, or all.

    The result is ``complete`` if every check passes. A ``tolerance`` stands in for the default; the limits stay.
    """
    keywords = options(locals(), "names")
    return call(Verification, "verify", [word_input(_words.word(name, "a name")) for name in names], keywords)


@overload
def example(name: str | None = None) -> dict[str, Any]:
    ...


@overload
def example(name: str, *, text: Literal[True]) -> str:
    ...


def example(name: str | None = None, *, text: bool = False) -> dict[str, Any] | str:
    """A built-in case as a dict, or with ``text`` as its file. With no name, what each of them is."""
    if name is None:
        return call(Result, "example", [], {}).summary
    content: str = call(Result, "example", [word_input(_words.word(name, "name"))], {}).summary["text"]
    return content if text else tomllib.loads(content)


def keys() -> str:
    """Every key of a case, with its unit, range and meaning, as Markdown."""
    content: str = call(Result, "keys", [], {}).summary["text"]
    return content
