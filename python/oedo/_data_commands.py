"""The commands that start from readings. The keywords of each are its options."""

import datetime
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal

from oedo import _columns, _words
from oedo._calls import call, fit_operands, forecast_operands, holds_arrays, table_input
from oedo._keywords import Case, ForEach, Keyed, Progress, Readings, Units, column_units, options
from oedo._results import Fit, Forecast, Profile, Reduction
from oedo._words import Path, Quantity, When


def reduce(
    data: Readings,
    *,
    units: Units | None = None,
    height: Quantity | None = None,
    diameter: Quantity | None = None,
    void_ratio: float | None = None,
    drain_diameter: Quantity | None = None,
    compliance: Quantity | None = None,
    initial_stress: Quantity | None = None,
    swelling_pressure: Quantity | None = None,
    dry_mass: Quantity | None = None,
    specific_gravity: float | None = None,
    temperature: Quantity | None = None,
    drainage: str | None = None,
    lever: float | None = None,
    compression: Literal["positive", "negative"] | None = None,
    gauge_zero: Quantity | None = None,
    back_pressure: Quantity | None = None,
    frame_deflection: str | None = None,
    column: Keyed | None = None,
    decimal: Literal["point", "comma"] | None = None,
    test: int | None = None,
    pick: Keyed | None = None,
    project: str | None = None,
    client: str | None = None,
    laboratory: str | None = None,
    location: str | None = None,
    sample: str | None = None,
    depth: Quantity | None = None,
    date: str | datetime.date | None = None,
    picks: Path | None = None,
    in_situ_stress: Quantity | None = None,
    ags: bool = False,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    progress: Progress | None = None,
) -> Reduction:
    """Finds soil properties from a CRS log, an incremental test or an end-of-step curve.

    Args:
        data: a laboratory's file, a ``Run``, or columns. Their names are read as a file's headings are, so a unit may
            stand in the name, as in ``"Time (min)"``, or beside the values, as in ``{"time": (minutes, "min")}``.
            A row with a NaN is left out, and counted.
        units: of the columns, by their names; or "us", as for ``run``.
        height, diameter, void_ratio: of the specimen at the start, such as ``"20 mm"``.
        drain_diameter: of a central drain, which makes the flow radial.
        compliance: what the frame gives, such as ``"0.05 mm/kN"``.
        initial_stress: the stress before the first step.
        swelling_pressure: that kept the flooded specimen at its height; the first step starts from it.
        dry_mass, specific_gravity: give the void ratio, with the height and the diameter.
        temperature: of the test, such as ``"20 degC"``.
        drainage: "top", "bottom", "both" or "rim"; "none" or "radial" with a central drain.
        lever: the ratio by which the load on the hanger is multiplied.
        compression: "positive" if the gauge reads more as the specimen compresses, or else "negative".
        gauge_zero: what the gauge read at the initial height, as ``"2.5 mm"`` or ``"0 %"``.
        back_pressure: the pore pressure at which there is no excess.
        frame_deflection: the calibration of the frame, as ``"100 kPa=0.06 mm, 800 kPa=0.18 mm"``.
        column: says what a column is, by its name or its number from 1, as ``{"displacement": ("Dial", "mm")}``.
        decimal: the file's decimal mark, if it does not show it.
        test: takes only this test of the file, counted from 1.
        pick: overrules an automatic choice, as ``{"virgin": ("100 kPa", "400 kPa"), "theory": "nonlinear"}``.
        project, client, laboratory, location, sample, depth, date: say whose test it is, whatever the file says.
        picks: a TOML file with the picks and options of each test, under its name.
        in_situ_stress: the effective stress in the ground, for the OCR and the quality of the sample.
        ags: adds ``results.ags``, in AGS4, to the files that are written.
        svg, xlsx, output, progress: as for ``run``.
    """
    keywords = options(locals(), "data")
    _columns.check_units(column_units(units), [data] if holds_arrays(data) else [])
    return call(Reduction, "reduce", [table_input(data, column_units(units), "data", column)], keywords)


def fit(
    *data: Case | Readings,
    case: Case | None = None,
    units: Units | None = None,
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
    dry_mass: ForEach = None,
    specific_gravity: ForEach = None,
    temperature: ForEach = None,
    drainage: ForEach = None,
    lever: ForEach = None,
    compression: ForEach = None,
    gauge_zero: ForEach = None,
    back_pressure: ForEach = None,
    frame_deflection: ForEach = None,
    column: Keyed | None = None,
    decimal: ForEach = None,
    test: ForEach = None,
    pick: Keyed | None = None,
    svg: bool = False,
    xlsx: bool = False,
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
        set, units, svg, xlsx, output, strict, progress: as for ``run``.
    """
    keywords = options(locals(), "data", "case")
    return call(Fit, "fit", fit_operands(data, case, column_units(units), column), keywords)


def profile(
    *files: Path,
    units: Units | None = None,
    water_table: Quantity | None = None,
    location: str | None = None,
    load: Quantity | None = None,
    exclude: Iterable[int] | None = None,
    boundary: Iterable[str] | None = None,
    ground_temperature: Quantity | None = None,
    picks: Path | None = None,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    progress: Progress | None = None,
) -> Profile:
    """Makes a ground model from AGS files, BRO files, or tables that list laboratory files with their depths.

    Args:
        water_table: its depth at every location; by default what the files say of each.
        location: whose strata the site takes; by default that which can use the most compressible specimens.
        load: cv and k are taken between the stress in the ground and that plus this, and the site bears it.
        exclude: the numbers of specimens that no layer is to use.
        boundary: adds or moves boundaries between layers, as ``["5 m", "3.2 m=3.6 m"]``.
        ground_temperature: such as ``"10 degC"``, to which k is corrected.
        picks: as for ``reduce``.
        units, svg, xlsx, output, progress: as for ``run``.
    """
    keywords = options(locals(), "files")
    return call(Profile, "profile", [table_input(file, column_units(units), "data", None) for file in files], keywords)


def forecast(
    first: Case | Readings | None = None,
    second: Case | Readings | None = None,
    /,
    *,
    readings: Readings | None = None,
    case: Case | None = None,
    units: Units | None = None,
    set: Keyed | None = None,
    column: Keyed | None = None,
    decimal: Literal["point", "comma"] | None = None,
    start: When | None = None,
    until: When | None = None,
    at: When | Iterable[When] | None = None,
    lift: Mapping[Any, Quantity] | str | Sequence[str] | None = None,
    last_lift: When | None = None,
    each_plate: bool = False,
    plates: Path | None = None,
    residual_after: When | None = None,
    limit: Quantity | None = None,
    spread: Keyed | None = None,
    hypothesis: Literal["A", "B", "both"] | None = None,
    members: int | None = None,
    seed: int | None = None,
    jobs: int | None = None,
    svg: bool = False,
    xlsx: bool = False,
    output: Path | None = None,
    strict: bool = False,
    progress: Progress | None = None,
) -> Forecast:
    """Forecasts settlement, with bounds, as ``forecast(readings)``, ``forecast(case, readings)`` or ``forecast(case)``.

    A time counts from the start of the works, as ``"400 d"``; with dated readings it may be a date.

    Args:
        readings: a file, a frame or a dict of arrays, with dates or days, settlements and the thickness of the fill.
        case: the site, whose values are the prior. With none, an equivalent ground is fitted.
        units: of the columns, by their names; or "us", as for ``run``.
        column: says what a column is, as ``{"displacement": [("SP1", "mm"), ("SP2", "mm")], "pressure@4 m": "P1"}``.
        decimal: the file's decimal mark, if it does not show it.
        start: when the works began; by default at the first date, or at time zero.
        until: uses only the settlements up to then, but all the fill.
        at: the times to forecast for.
        lift: the fill to come, as ``{"500 d": "6 m"}``.
        last_lift: when the last fill was placed, if there is no case and no record of the fill.
        each_plate: forecasts every plate with its own loading and ground. The result then has ``plates``.
        plates: a table of the plates, with their coordinates, depths of soft ground or starts.
        residual_after: the time from which the residual settlement counts.
        limit: on the residual settlement, such as ``"10 cm"``.
        spread: how well keys of the case are known, as ``{"layer.2.Cc": "30 %"}``.
        hypothesis: of creep.
        members: of the ensemble.
        seed: of its random numbers.
        jobs: threads to use; by default one for each core.
        set, svg, xlsx, output, strict, progress: as for ``run``.
    """
    column = _words.one_by_one(column)
    keywords = options(locals(), "first", "second", "readings", "case")
    operands = forecast_operands(first, second, case, readings, column_units(units), column)
    return call(Forecast, "forecast", operands, keywords)
