"""One function for each command. Its keywords are the command's options."""

import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, overload

from oedo import _columns, _words
from oedo._calls import (
    call,
    case_input,
    fit_operands,
    forecast_operands,
    holds_arrays,
    readings_input,
    table_input,
    word_input,
)
from oedo._errors import InputError
from oedo._results import Fit, Forecast, Hypotheses, Reduction, Result, Run, Sweep, Verification
from oedo._words import Path, Quantity, When

Case: TypeAlias = Path | Mapping[str, Any]
"""The path of a case file, its text, or its tables as a dict."""
Readings: TypeAlias = Any
"""A path, the bytes of a file, a ``Run``, a pandas frame, a dict of arrays or an array with a row for each reading."""
Keyed: TypeAlias = Mapping[str, Any] | Sequence[str]
"""A dict, or the command line's ``"KEY=VALUE"`` texts."""
Progress: TypeAlias = Callable[[float, str], object]
ForEach: TypeAlias = Quantity | Sequence[Quantity | None] | None


def options(given: dict[str, Any], *operands: str) -> dict[str, Any]:
    return {name: value for name, value in given.items() if name not in operands}


def run(
    case: Case,
    *,
    set: Keyed | None = None,
    readings: Readings | None = None,
    units: Mapping[str, str] | None = None,
    column: Keyed | None = None,
    decimal: Literal["point", "comma"] | None = None,
    start: When | None = None,
    details: bool = False,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Run:
    """Simulates a test or a site.

    Args:
        case: a path or a dict; ``oedo.keys()`` lists the keys.
        set: changes keys, as ``{"soil.Cc": 1.1, "stage.1.stress": "300 kPa"}``. None removes one.
        readings: of a site's plates and piezometers, to lay over its curves. See ``summary["readings"]``.
        units, column, decimal, start: describe the readings, as for ``forecast``.
        details: keeps the fields and the curves for plots at once. Without it the case is solved a second time, if and
            when ``fields``, ``figures``, ``report`` or ``write`` needs them.
        output: a folder to write the command's files to.
        strict: raises ``SolveError`` in place of returning an incomplete result.
        progress: is called now and then with the fraction done and a text.

    Raises:
        InputError: the case or an option is at fault.
    """
    column = _words.one_by_one(column)
    readings = readings_input(readings, units, column)
    return call(Run, "run", [case_input(case)], options(locals(), "case", "units"))


def reduce(
    data: Readings,
    *,
    units: Mapping[str, str] | None = None,
    height: Quantity | None = None,
    diameter: Quantity | None = None,
    void_ratio: float | None = None,
    drain_diameter: Quantity | None = None,
    compliance: Quantity | None = None,
    initial_stress: Quantity | None = None,
    swelling_pressure: Quantity | None = None,
    drainage: str | None = None,
    lever: float | None = None,
    compression: Literal["positive", "negative"] | None = None,
    gauge_zero: Quantity | None = None,
    back_pressure: Quantity | None = None,
    column: Keyed | None = None,
    decimal: Literal["point", "comma"] | None = None,
    test: int | None = None,
    pick: Keyed | None = None,
    output: Path | None = None,
    progress: Progress | None = None,
) -> Reduction:
    """Finds soil properties from a CRS log, an incremental test or an end-of-step curve.

    Args:
        data: a laboratory's file, a ``Run``, or columns. Their names are read as a file's headings are, so a unit may
            stand in the name, as in ``"Time (min)"``, or beside the values, as in ``{"time": (minutes, "min")}``.
            A row with a NaN is left out, and counted.
        units: of the columns, by their names.
        height, diameter, void_ratio: of the specimen at the start, such as ``"20 mm"``.
        drain_diameter: of a central drain, which makes the flow radial.
        compliance: what the frame gives, such as ``"0.05 mm/kN"``.
        initial_stress: the stress before the first step.
        swelling_pressure: that kept the flooded specimen at its height; the first step starts from it.
        drainage: "top", "bottom", "both" or "rim"; "none" or "radial" with a central drain.
        lever: the ratio by which the load on the hanger is multiplied.
        compression: "positive" if the gauge reads more as the specimen compresses, or else "negative".
        gauge_zero: what the gauge read at the initial height, as ``"2.5 mm"`` or ``"0 %"``.
        back_pressure: the pore pressure at which there is no excess.
        column: says what a column is, by its name or its number from 1, as ``{"displacement": ("Dial", "mm")}``.
        decimal: the file's decimal mark, if it does not show it.
        test: takes only this test of the file, counted from 1.
        pick: overrules an automatic choice, as ``{"virgin": ("100 kPa", "400 kPa"), "theory": "nonlinear"}``.
        output, progress: as for ``run``.
    """
    keywords = options(locals(), "data", "units")
    _columns.check_units(units, [data] if holds_arrays(data) else [])
    return call(Reduction, "reduce", [table_input(data, units, "data", column)], keywords)


def fit(
    *data: Case | Readings,
    case: Case | None = None,
    units: Mapping[str, str] | None = None,
    set: Keyed | None = None,
    free: Iterable[str] | None = None,
    bound: Keyed | None = None,
    fit_steps: str | Iterable[int] | None = None,
    compare: bool = False,
    model: str | None = None,
    starts: int | None = None,
    iterations: int | None = None,
    jobs: int | None = None,
    height: ForEach = None,
    diameter: ForEach = None,
    void_ratio: ForEach = None,
    drain_diameter: ForEach = None,
    compliance: ForEach = None,
    initial_stress: ForEach = None,
    swelling_pressure: ForEach = None,
    drainage: ForEach = None,
    lever: ForEach = None,
    compression: ForEach = None,
    gauge_zero: ForEach = None,
    back_pressure: ForEach = None,
    column: Keyed | None = None,
    decimal: ForEach = None,
    test: ForEach = None,
    pick: Keyed | None = None,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Fit:
    """Fits a soil to every reading of laboratory tests, as ``fit(data)`` or ``fit(case, data, more_data)``.

    Each test of one file is fitted alone; several files or tables are fitted jointly. The keywords that describe the
    data are those of ``reduce``, and may be lists, with an item for each file.

    Args:
        case: gives the soil to start from. It may also come first among the data.
        free: the keys to fit, with "seating" for a seating strain and "load_time" for the time that a load takes to go
            on; ``[]`` only compares.
        bound: keeps keys within these, as ``{"soil.Cc": (0.5, 2)}``.
        fit_steps: fits only these load steps or CRS phases, counted from 1, and predicts the rest.
        compare: fits under creep Hypotheses A and B, and ranks them.
        model: the law, if there is no case. "best" fits isotache, gradual, structured and abc, ranks them in
            ``summary["ranking"]`` by how well they predict steps left out, and gives the soil of the first.
        starts: points to search from.
        iterations: the most in one descent.
        jobs: threads to use; by default one for each core.
        set, output, strict, progress: as for ``run``.
    """
    keywords = options(locals(), "data", "case", "units")
    return call(Fit, "fit", fit_operands(data, case, units, column), keywords)


def forecast(
    first: Case | Readings | None = None,
    second: Case | Readings | None = None,
    /,
    *,
    readings: Readings | None = None,
    case: Case | None = None,
    units: Mapping[str, str] | None = None,
    set: Keyed | None = None,
    column: Keyed | None = None,
    decimal: Literal["point", "comma"] | None = None,
    start: When | None = None,
    until: When | None = None,
    at: When | Iterable[When] | None = None,
    lift: Mapping[Any, Quantity] | str | Sequence[str] | None = None,
    residual_after: When | None = None,
    limit: Quantity | None = None,
    spread: Keyed | None = None,
    hypothesis: Literal["A", "B", "both"] | None = None,
    members: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Forecast:
    """Forecasts settlement, with bounds, as ``forecast(readings)``, ``forecast(case, readings)`` or ``forecast(case)``.

    A time counts from the start of the works, as ``"400 d"``; with dated readings it may be a date.

    Args:
        readings: a file, a frame or a dict of arrays, with dates or days, settlements and the thickness of the fill.
        case: the site, whose values are the prior. With none, an equivalent ground is fitted.
        units: of the columns, by their names.
        column: says what a column is, as ``{"displacement": [("SP1", "mm"), ("SP2", "mm")], "pressure@4 m": "P1"}``.
        decimal: the file's decimal mark, if it does not show it.
        start: when the works began; by default at the first date, or at time zero.
        until: uses only the settlements up to then, but all the fill.
        at: the times to forecast for.
        lift: the fill to come, as ``{"500 d": "6 m"}``.
        residual_after: the time from which the residual settlement counts.
        limit: on the residual settlement, such as ``"10 cm"``.
        spread: how well keys of the case are known, as ``{"layer.2.Cc": "30 %"}``.
        hypothesis: of creep.
        members: of the ensemble.
        seed: of its random numbers.
        jobs: threads to use; by default one for each core.
        set, output, strict, progress: as for ``run``.
    """
    column = _words.one_by_one(column)
    keywords = options(locals(), "first", "second", "readings", "case", "units")
    return call(Forecast, "forecast", forecast_operands(first, second, case, readings, units, column), keywords)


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
    jobs: int | None = None,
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
        jobs: threads to use; by default one for each core.
        set, output, progress: as for ``run``.
    """
    return call(Result, "select-rate", [case_input(case)], options(locals(), "case"))


def hypotheses(
    case: Case,
    *,
    set: Keyed | None = None,
    heights: Quantity | Iterable[Quantity] | None = None,
    at: Quantity | Iterable[Quantity] | None = None,
    own_until: bool = False,
    jobs: int | None = None,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Hypotheses:
    """Runs the case's loading with creep only after primary consolidation (A), and at all times (B).

    Args:
        heights: to run it at, such as ``["20 mm", "2 m"]``.
        at: dates of the settlement forecasts.
        own_until: let each hypothesis meet an ``until`` at its own date. By default A is loaded at B's dates.
        jobs: threads to use; by default one for each core.
        set, output, strict, progress: as for ``run``.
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
        set, strict, progress: as for ``run``.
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
