"""A report in US units is the SI one, by the defining factors. All readings are synthetic."""

import html
import json
import math
import re
from decimal import Decimal
from pathlib import Path

import pytest

FOOT = 0.3048
KSF = 47.880259  # kPa, from NIST Special Publication 811
US = {
    "m": ("ft", 1 / FOOT),
    "mm": ("in", 1 / 25.4),
    "cm": ("in", 1 / 2.54),
    "kPa": ("ksf", 1 / KSF),
    "kJ/m³": ("kip·ft/ft³", 1 / KSF),
    "m/s": ("ft/day", 86400 / FOOT),
    "m²/yr": ("ft²/day", 1 / FOOT**2 / 365.25),
    "m2/yr": ("ft²/day", 1 / FOOT**2 / 365.25),
    "m²/MN": ("ft²/kip", KSF / 1000),
    "1/kPa": ("ft²/kip", KSF),
    "min/mm": ("min/in", 25.4),
    "d/m": ("d/in", 0.0254),
    "s/m²": ("s/ft²", FOOT**2),
    "kN/m3": ("pcf", 1 / 0.15708746),
}
METRIC = re.compile(r"(?<![a-zA-Z_])(m|mm|cm|kPa|MPa|kN|MN)(?![a-zA-Z_{<])")
SETTLEMENT = re.compile(r"[Ss]ettlement|Under [AB]|B less A|Residual|bound|Median|last date|Ultimate|"
                        r"Primary|Secondary|^s \(|s∞|Cαε")
QUICK = ("--set", "solver.tolerance=1e-2")
SITE = """
title = "Quay 12 m"
[ground]
drainage = "both"
[fill]
unit_weight = "20 kN/m3"
submerging = false
[[layer]]
name = "Clay to 8 m"
thickness = "8 m"
unit_weight = "15 kN/m3"
model = "linear"
mv = "2 1/MPa"
permeability = { law = "constant", cv = "20 m2/yr" }
[solver]
kinematics = "small"
[[stage]]
fill = "3 m"
duration = "10 yr"
"""


class Report:
    def __init__(self, folder):
        self.page = Path(folder, "report.html").read_text().partition("<footer>")[0].partition("</style>")[2]
        self.plots = sum(map(json.loads, re.findall(r'application/json">(.*?)</script>', self.page)), [])
        self.tables = [[[html.unescape(cell) for cell in re.findall(r"<t[dh]\b.*?>(.*?)</t[dh]>", row)]
                        for row in table.split("<tr>")[1:]]
                       for table in re.findall(r"<table>(.*?)</table>", self.page, re.S)]
        self.prose = html.unescape(" ".join(re.findall(r"<p\b.*?>(.*?)</p>", self.page)))


@pytest.fixture
def both(command):
    def call(*words):
        shown = [command(*words, "--units", units, "-o", units) for units in ("si", "us")]
        # A sweep's keys and its target stay as they were typed.
        if "--vary" not in words and "--find" not in words and "site.toml" not in words:
            assert METRIC.search(shown[0].stdout)
            for text in ((shown[1].stdout + shown[1].stderr).partition("\n")[2], Report("us").prose):
                assert not METRIC.search(re.sub(r'"[^"]*"', "", text)), text
        for table in Path("si").glob("*.csv"):
            assert table.read_bytes() == Path("us", table.name).read_bytes()
        return Report("si"), Report("us")

    return call


def factor(si, us):
    """Between two labels, of which the second must have nothing metric."""
    unit = re.search(r"\(([^()]*)\)$", si)
    if not unit or unit[1] not in US:
        assert not (unit and METRIC.search(unit[1])) and not METRIC.search(us.rpartition(" ")[2]), us
        return 1
    name, size = ("in", 1 / 0.0254) if unit[1] == "m" and SETTLEMENT.search(si) else US[unit[1]]
    assert us.endswith(f"({name})")
    return size


def assert_scaled(si, us, size):
    assert [value is None for value in si] == [value is None for value in us]
    assert [v for v in us if v is not None] == pytest.approx([v * size for v in si if v is not None], rel=2e-6, abs=0)


def check_plot(si, us):
    size = {name: factor(axis["title"]["text"], us["layout"][name]["title"]["text"])
            for name, axis in si["layout"].items() if "axis" in name}
    for one, other in zip(si["data"], us["data"], strict=True):
        assert_scaled(one["x"], other["x"], size["xaxis"])
        assert_scaled(one["y"], other["y"], size["yaxis2" if one.get("yaxis") == "y2" else "yaxis"])
        if "z" in one:
            labels = [trace["colorbar"]["title"]["text"] for trace in (one, other)]
            assert_scaled(sum(one["z"], []), sum(other["z"], []), factor(*labels))
    for one, other in zip(si["layout"].get("annotations", []), us["layout"].get("annotations", []), strict=True):
        for x in "xy":
            if x + "ref" not in one:
                scale, log = size[x + "axis"], si["layout"][x + "axis"]["type"] == "log"
                assert other[x] == pytest.approx(one[x] + math.log10(scale) if log else one[x] * scale)


def last_place(number):
    """A whole number may have been rounded to its last digit that is not zero."""
    return 10.0**Decimal(number if "." in number else Decimal(number).normalize()).as_tuple().exponent


def check_table(si, us):
    sizes = [factor(*labels) for labels in zip(si[0], us[0], strict=True)]
    for one, other in zip(si[1:], us[1:], strict=True):
        of_row = factor(one[0], other[0]) if one[0].endswith(")") else 1
        for header, size, metric, shown in zip(si[0], sizes, one, other):
            if re.fullmatch(r"[-+]?[\d.]+(e-?\d+)?", metric):
                scale = size if header.endswith(")") else of_row
                rounding = 0.51 * (last_place(metric) * scale + last_place(shown))
                assert float(shown) == pytest.approx(float(metric) * scale, rel=0, abs=rounding), header


def check(si, us):
    assert si.plots and si.tables
    for pair in zip(si.plots, us.plots, strict=True):
        check_plot(*pair)
    for pair in zip(si.tables, us.tables, strict=True):
        check_table(*pair)


@pytest.mark.parametrize("example", ["barron", "creep", "crs", "crs-radial", "embankment", "incremental",
                                     "ring-friction", "road", "rowe-cell", "structured-clay", "terzaghi", "vacuum"])
def test_a_run_has_no_metric_axis_or_column(both, source, example):
    check(*both("run", source / f"input/{example}.toml", *QUICK))


@pytest.mark.parametrize("name, example, options", [
    ("select-rate", "crs", ()),
    ("hypotheses", "creep", ()),
    ("hypotheses", "embankment", ()),
    ("sweep", "creep", ("--vary", "specimen.height=2 cm..4 cm:3", "--vary", "stage.1.stress=200 kPa..800 kPa:3")),
    ("sweep", "creep", ("--samples", 12, "--vary", "soil.Cc=0.7..1", "--vary", "stage.1.stress=200 kPa..800 kPa")),
    ("sweep", "creep", ("--find", "stage.1.stress=200 kPa..800 kPa", "--target", "settlement < 2.5 mm")),
])
def test_a_study_has_no_metric_axis_or_column(both, source, name, example, options):
    check(*both(name, source / f"input/{example}.toml", *options, *QUICK))


@pytest.mark.parametrize("example", ["crs", "incremental"])
@pytest.mark.parametrize("name", ["reduce", "fit"])
def test_the_report_of_a_test_has_no_metric_axis_or_column(command, both, source, name, example):
    case = source / f"input/{example}.toml"
    command("run", case, "-o", "test")
    readings = "test/history.csv"
    check(*both(name, *((case, readings, "--free", "soil.preconsolidation") if name == "fit" else (readings,))))


def test_a_forecast_has_its_bounds_in_inches(both):
    Path("site.toml").write_text(SITE)
    rows = "".join(f"{day},{1 - math.exp(-day / 100):.4f}\n" for day in range(0, 300, 20))
    Path("plate.csv").write_text("Time (d),Settlement (m)\n" + rows)
    si, us = both("forecast", "site.toml", "plate.csv")
    check(si, us)
    metres, inches = [re.search(rf"([\d.]+) {unit} \(([\d.]+) to ([\d.]+)\)", report.prose).groups()
                      for report, unit in ((si, "m"), (us, "in"))]
    assert [float(value) * 0.0254 for value in inches] == pytest.approx(list(map(float, metres)), rel=3e-3)


def test_a_sentence_is_converted_and_the_users_words_are_not(both):
    Path("site.toml").write_text(SITE)
    us = both("run", "site.toml")[1]
    assert f"The ground settles {2e-3 * 8 * 60 / 0.0254:.2f} in" in us.prose
    soils = next(table for table in us.tables if "Model" in table[0])
    assert soils[1][:2] == ["Clay to 8 m", "0 to 26.25"] and soils[1][3] == "95.488 pcf"
    assert "<h1>Quay 12 m</h1>" in us.page and "thickness = &#34;8 m&#34;" in us.page
    names = [trace["name"].replace("\u2060", "") for plot in us.plots for trace in plot["data"]]
    assert "Clay to 8 m" in names and "Fill, 127.3 pcf" in names


def test_a_table_is_converted_from_the_full_values(both, source):
    us = both("run", source / "input/incremental.toml", *QUICK)[1]
    (header, *rows), stages = us.tables[0], json.loads(Path("us/summary.json").read_text())["stages"]
    shown = [row[header.index("Base u (ksf)")] for row in rows]
    assert shown == [f"{round(stage['base_excess_pressure_kPa'] / KSF, 4) + 0:.4f}" for stage in stages]


def test_a_range_is_converted_at_both_ends(both, source):
    us = both("select-rate", source / "input/crs.toml", "--min-speed", "0.00254 mm/min", "--max-speed", "2.54 mm/min",
              "--to", f"{10 * KSF} kPa", *QUICK)[1]
    assert "drives at 0.0001 in/min to 0.1 in/min," in us.prose
    assert "At 10 ksf the curve" in us.prose
