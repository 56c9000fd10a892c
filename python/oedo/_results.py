"""What the commands return. Each form of a result is made only when it is first asked for."""

import html
import json
import threading
import tomllib
import warnings
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from oedo import _core, _words
from oedo._errors import ResultWarning

Table: TypeAlias = dict[str, NDArray[Any]]
"""Columns by the names that the CSV file gives them. ``pandas.DataFrame(table)`` takes it as it is."""


def hears_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


class Result:
    """The result of a command, in memory. In a notebook it shows its report; ``print`` gives the command's text."""

    def __init__(self, job: _core.Job) -> None:
        self._job = job
        self._lock = threading.Lock()
        self._summary: dict[str, Any] | None = None
        self._tables: dict[str, Table] = {}

    @property
    def summary(self) -> dict[str, Any]:
        """The content of ``summary.json``."""
        if self._summary is None:
            self._summary = json.loads(self._job.summary())
        return self._summary

    @property
    def complete(self) -> bool:
        """False where the command would exit with 1: a solve, a fit or a check failed. See ``failure``."""
        return self._job.is_complete()

    @property
    def failure(self) -> str | None:
        """Why the result is incomplete."""
        return self._job.failure() or None

    @property
    def warnings(self) -> list[str]:
        """What the command would warn of. Each was also issued as a ``ResultWarning``."""
        return self._job.warnings()

    @property
    def case(self) -> dict[str, Any]:
        """The case, with its settings applied and its defaults filled in; of a fit, that of ``fitted.toml``.

        It is empty if the command has none.
        """
        return tomllib.loads(self._job.case_text())

    @property
    def tables(self) -> dict[str, Table]:
        """Every table, by the name of its file without ``.csv``."""
        return {name: self._table(name) for name in self._job.table_names()}

    @property
    def report(self) -> str:
        """The content of ``report.html``."""
        return self._detailed().report()

    @property
    def figures(self) -> dict[str, dict[str, Any]]:
        """Every plot of the report by its title, as Plotly's ``data`` and ``layout``.

        ``plotly.graph_objects.Figure(figure)`` takes one as it is.
        """
        return {entry.pop("name"): entry for entry in json.loads(self._detailed().figures())}

    def figure(self, title: str) -> dict[str, Any]:
        """The first of ``figures`` whose title begins with this, or else holds it."""
        if not isinstance(title, str):
            raise _words.refusal("title", "text", title)
        figures = self.figures
        found = [name for name in figures if name.lower().startswith(title.lower())]
        found += [name for name in figures if title.lower() in name.lower()]
        if not found:
            raise KeyError(f"there is no figure {title!r}. Choose from {list(figures)}.")
        return figures[title if title in figures else found[0]]

    def write(self, folder: _words.Path) -> Path:
        """Writes the files that the command would, each whole or not at all, and returns the folder."""
        if kept := self._detailed().write(_words.path_word(folder, "folder")):
            warnings.warn(kept, ResultWarning, stacklevel=2)
        return Path(folder)

    def _table(self, name: str) -> Table:
        if name not in self._tables:
            columns = self._job.table(name).items()
            self._tables[name] = {key: np.array(x, dtype=object) if isinstance(x, list) else x for key, x in columns}
        return self._tables[name]

    def _detailed(self) -> _core.Job:
        with self._lock:
            self._job.add_details(hears_signals())
        return self._job

    def __str__(self) -> str:
        return "\n".join(self._job.lines())

    def __repr__(self) -> str:
        return f"<oedo.{type(self).__name__}, {'complete' if self.complete else 'incomplete'}>"

    def _repr_html_(self) -> str:
        if not (report := self.report):
            return f"<pre>{html.escape(str(self))}</pre>"
        # A frame keeps the report's styles and scripts apart from the notebook's.
        return (
            '<iframe title="oedo report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: 720px; border: 0" srcdoc="{html.escape(report)}"></iframe>'
        )


class Run(Result):
    """A simulated test or site."""

    @property
    def history(self) -> Table:
        """``history.csv``, such as ``history["settlement_m"]``."""
        return self._table("history")

    @property
    def fields(self) -> Table:
        """Values through the soil: the axes ``time_s``, ``depth_m`` and ``radius_m``, and arrays over them.

        The arrays are indexed by time and depth, and then by radius if anything varies with that.
        """
        fields = self._detailed().fields()
        axes = ("time_s", "depth_m", "radius_m")
        shape = [len(fields[axis]) for axis in axes if len(fields[axis])]
        return {name: values if name in axes else values.reshape(shape) for name, values in fields.items()}


class Reduction(Result):
    """Soil properties from laboratory readings. Those of each test are in ``summary["tests"]``."""

    @property
    def steps(self) -> Table:
        """``steps.csv``: a row for each load step."""
        return self._table("steps")

    @property
    def reduced(self) -> Table:
        """``reduced.csv``: a row for each reading of a CRS test."""
        return self._table("reduced")


class Fit(Result):
    """A soil fitted to tests. Its values and their errors are in ``summary["parameters"]``."""

    @property
    def fit(self) -> Table:
        """``fit.csv``: measured and computed, for each reading."""
        return self._table("fit")

    @property
    def cases(self) -> dict[str, dict[str, Any]]:
        """The fitted case of each test, by the name of its file."""
        return {name: tomllib.loads(text.decode()) for name, text in self._job.other_files().items()}


class Profile(Result):
    """A ground model. The source of each of its values is in ``summary["layers"]``."""

    @property
    def profile(self) -> Table:
        """``profile.csv``: a row for each specimen."""
        return self._table("profile")

    @property
    def site(self) -> dict[str, Any]:
        """``site.toml``, as a case that ``run`` and ``forecast`` take."""
        return tomllib.loads(self._job.other_files()["site.toml"].decode())


class Forecast(Result):
    """The settlement to come, from the readings so far."""

    @property
    def forecast(self) -> Table:
        """``forecast.csv``: a row for each reading and for the future, with the 5 and 95 % bounds."""
        return self._table("forecast")

    @property
    def plates(self) -> Table:
        """``plates.csv``: with ``each_plate``, a row for each plate."""
        return self._table("plates")

    @property
    def plate_curves(self) -> Table:
        """``plate_curves.csv``: with ``each_plate``, the readings and the forecast of every plate."""
        return self._table("plate_curves")


class Hypotheses(Result):
    """Creep Hypothesis A against B."""

    @property
    def hypotheses(self) -> Table:
        """``hypotheses.csv``: the end of primary consolidation at each height, under each."""
        return self._table("hypotheses")

    @property
    def curves(self) -> Table:
        """``curves.csv``: settlement, pore pressure, stress and strain against time, under each."""
        return self._table("curves")

    @property
    def thickness_curves(self) -> Table:
        """``thickness_curves.csv``: strain against time under the last load, at each height and under each."""
        return self._table("thickness_curves")


class Sweep(Result):
    """Many variants of one case."""

    @property
    def sweep(self) -> Table:
        """``sweep.csv``: a row for each variant.

        A key whose values are plain numbers has a column of numbers. One whose values share a unit keeps its text, and
        has the numbers in a further column, such as ``"stage.1.stress (kPa)"``. So has a key that was found.
        """
        return self._table("sweep")

    def _table(self, name: str) -> Table:
        if name in self._tables:
            return self._tables[name]
        table = super()._table(name)
        if name != "sweep":
            return table
        if search := self.summary.get("find"):
            values = np.array([case["value"] for case in search["cases"]], dtype=float)
            table[f"{search['key']} ({search['unit']})" if search["unit"] else search["key"]] = values
        for key in self.summary["keys"]:
            numbers, _, units = zip(*(str(text).partition(" ") for text in table[key]))
            try:
                if len(set(units)) == 1:
                    table[f"{key} ({units[0]})" if units[0] else key] = np.array(numbers, dtype=float)
            except ValueError:
                pass  # They are words.
        return table


class Verification(Result):
    """The solver against exact solutions."""

    @property
    def checks(self) -> Table:
        """The error, the limit and the order of convergence of each check."""
        return self._table("checks")
