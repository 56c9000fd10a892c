"""Simulates the consolidation of soil, reduces and fits laboratory tests, and forecasts from settlement plates.

There is a function for each command of the program, which takes its options as keywords and writes nothing unless it
is asked to::

    result = oedo.run(oedo.example("creep"), set={"soil.Cc": 1.1})
    result.history["settlement_m"]

Work runs without the GIL, and Ctrl-C stops it.
"""

from oedo._commands import example, hypotheses, keys, run, select_rate, sweep, verify
from oedo._core import version as _version
from oedo._data_commands import fit, forecast, profile, reduce
from oedo._errors import InputError, OutputError, ResultWarning, SolveError
from oedo._results import Fit, Forecast, Hypotheses, Profile, Reduction, Result, Run, Sweep, Table, Verification

__version__: str = _version()
__all__ = [
    "Fit",
    "Forecast",
    "Hypotheses",
    "InputError",
    "OutputError",
    "Profile",
    "Reduction",
    "Result",
    "ResultWarning",
    "Run",
    "SolveError",
    "Sweep",
    "Table",
    "Verification",
    "example",
    "fit",
    "forecast",
    "hypotheses",
    "keys",
    "profile",
    "reduce",
    "run",
    "select_rate",
    "sweep",
    "verify",
]

for _error in (InputError, OutputError, ResultWarning, SolveError):
    _error.__module__ = __name__  # So that a traceback gives the name that a user would write.
