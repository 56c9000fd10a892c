"""The report of a site draws what the case describes, in the units of the field."""

import html
import json
import re
from pathlib import Path

import pytest

# Drained and linear, so that a layer settles at once by mv times its thickness times the load.
BEDS = """
[ground]
drainage = "top"
water_table = "1 m"
[[layer]]
thickness = "2 m"
unit_weight = "20 kN/m3"
model = "linear"
mv = "1e-4 1/kPa"
drained = true
[[layer]]
thickness = "3 m"
unit_weight = "20 kN/m3"
model = "linear"
mv = "2e-4 1/kPa"
drained = true
[fill]
unit_weight = "20 kN/m3"
submerging = false
[solver]
kinematics = "small"
[[stage]]
fill = "3 m"
duration = "1 h"
[[stage]]
fill = "1 m"
duration = "1 h"
[[stage]]
fill = "2 m"
unit_weight = "10 kN/m3"
duration = "1 h"
"""


@pytest.fixture
def report(command):
    """Runs a case, and gives the text of its page and its plots by their figures' titles."""

    def run(case, *settings):
        Path("case.toml").write_text(case)
        command("run", "case.toml", *[word for setting in settings for word in ("--set", setting)])
        page = Path("case/report.html").read_text().partition("<footer>")[0]
        figures = re.findall(r'<h3>(.*?)</h3>.*?<script type="application/json">(.*?)</script>', page)
        return page, {title: json.loads(plots) for title, plots in figures}

    return run


def trace(plot, name):
    [found] = [one for one in plot["data"] if one["name"].startswith(name)]
    return found


def extent(values):
    numbers = [value for value in values if value is not None]
    return min(numbers), max(numbers)


def soils(page):
    table = next(table for table in page.split("<table>") if ">Layer</th>" in table).partition("</table>")[0]
    return [[html.unescape(cell) for cell in re.findall(r"<td.*?>(.*?)</td>", row)] for row in table.split("<tr>")[2:]]


def test_the_road_is_drawn_as_its_case_describes_it(report, source):
    settings = "drain.length=7 m", "layer.3.head=1 m", "fill.base_width=40 m", 'output.offsets=["16 m", "20 m"]'
    _, figures = report((source / "tests/release/bd02dde/cases/road.toml").read_text(), *settings)
    section = figures["The site"][0]
    assert extent(trace(section, "sand (drained)")["y"]) == (-4, -3)
    assert trace(section, "Water table")["y"] == [-0.5, -0.5]
    assert extent(trace(section, "Head in")["y"]) == (-3.5, 0.5)
    assert extent(trace(section, "Drains to 7 m, from 10 d")["y"]) == (-7, 0)
    fill = trace(section, "Fill, 19")
    assert {(20, 0), (20 - 2 * 6.5, 6.5)} <= set(zip(fill["x"], fill["y"]))

    assert next(iter(figures)) == "Settlement history"
    history = figures["Settlement history"][0]
    assert history["layout"]["shapes"][0]["x0"] == 365
    assert max(trace(history, "Fill (m)")["y"]) == 6.5
    trough = figures["Settlement trough"][0]["data"][0]
    assert extent(trough["x"]) == (-25, 25) and trough["y"] == trough["y"][::-1]


def test_a_fill_that_is_cut_down_and_built_up_again_shows_both_materials(report):
    most, last = report(BEDS)[1]["The site"]
    assert extent(trace(most, "Fill, 20")["y"]) == (0, 3)
    assert extent(trace(last, "Fill, 20")["y"]) == (0, 1)
    assert extent(trace(last, "Fill, 10")["y"]) == (1, 2)


def test_the_profiles_give_the_stress_before_under_and_after_a_surcharge(report):
    [plot] = report(BEDS)[1]["Stresses before and after"]
    at_rest = 5 * 20 - 4 * 9.81
    for name, load in ("Initial", 0), ("Greatest", 60), ("Final", 30):
        assert trace(plot, name)["x"][-1] == pytest.approx(at_rest + load, rel=1e-3)


@pytest.mark.parametrize("names", [(), ("layer.1.name=upper", "layer.2.name=lower")])
def test_the_table_gives_the_settlement_of_each_layer_named_or_not(report, names):
    rows = soils(report(BEDS, *names)[0])
    assert [row[1:] for row in rows] == [
        ["0 to 2", f"{1e-4 * 2 * 30:.3f}", "20 kN/m3", "linear", "mv 1e-4 1/kPa", "drained"],
        ["2 to 5", f"{2e-4 * 3 * 30:.3f}", "20 kN/m3", "linear", "mv 2e-4 1/kPa", "drained"],
    ]


@pytest.mark.parametrize("example", ["road", "embankment", "vacuum", None])
def test_the_plots_of_a_site_have_no_units_of_the_laboratory(report, source, example):
    page, figures = report((source / f"input/{example}.toml").read_text() if example else BEDS)
    words = re.findall(r"<figcaption>(.*?)</figcaption>", page)
    for plot in sum(figures.values(), []):
        words += [plot["name"], *(one["name"] for one in plot["data"])]
        words += [plot["layout"][axis]["title"]["text"] for axis in ("xaxis", "yaxis")]
    assert [text for text in words if re.search(r"(\d |\()(s|min|h|mm)\b", text)] == []
    assert "Settlement against root time" not in figures


def test_the_name_of_a_layer_stays_text(report):
    name = '<b>x</b> & "y"_{z}'
    page, figures = report(BEDS, f"layer.1.name='{name}'")
    assert soils(page)[0][0] == name and "<b>" not in page
    for title in "The site", "Settlement of each layer":
        label = figures[title][0]["data"][0]["name"]
        assert "<" not in label and html.unescape(label).replace("\u2060", "").startswith(name)
