"""What the reports of a run and of the studies show, and how a sample ranks its keys."""

import json
import re
from pathlib import Path

import pytest

# It settles by mv H q, whatever its unit weight.
BED = """
[ground]
drainage = "top"
[[layer]]
thickness = "2 m"
unit_weight = "20 kN/m3"
model = "linear"
mv = "1e-4 1/kPa"
drained = true
[solver]
kinematics = "small"
[[stage]]
stress = "10 kPa"
duration = "1 d"
"""


@pytest.fixture
def report(command):
    """Gives the summary, and the plots by their figures' titles. A plot must come before any table."""

    def call(*words):
        Path("bed.toml").write_text(BED)
        command(*words, "-o", "out")
        page = Path("out/report.html").read_text().partition("<footer>")[0]
        assert page.index("<figure>") < page.index("<table>")
        figures = re.findall(r'<h3>(.*?)</h3>.*?<script type="application/json">(.*?)</script>', page)
        return json.loads(Path("out/summary.json").read_text()), {title: json.loads(plots) for title, plots in figures}

    return call


def test_a_sample_ranks_its_keys_as_the_closed_form_does(report):
    # ln s = X + c Z with X and Z uniform, whose rank correlations are 1 - c²/2 + c³/5 and c - 3c²/10.
    c = 0.5
    summary, figures = report("sweep", "bed.toml", "--samples", 2000,
                              "--vary", "layer.1.unit_weight=15 kN/m3..20 kN/m3",
                              "--vary", "stage.1.stress=10 kPa..20 kPa:log",
                              "--vary", "layer.1.mv=1e-4 1/kPa..4e-4 1/kPa:log")
    ranked = summary["influence"]["results"]["settlement_m"]
    exact = [1 - c**2 / 2 + c**3 / 5, c - 3 * c**2 / 10, 0]
    assert [key["key"] for key in ranked["keys"]] == ["layer.1.mv", "stage.1.stress", "layer.1.unit_weight"]
    assert [key["coefficient"] for key in ranked["keys"]] == pytest.approx(exact, abs=0.02)
    assert ranked["r_squared"] == pytest.approx(sum(value**2 for value in exact), abs=0.005)
    assert "depends most on layer.1.mv." in summary["answer"]
    assert "Influence of each key" in figures


@pytest.mark.parametrize("count, vary", [(5, "stage.1.stress=10 kPa..20 kPa"),
                                         (20, "layer.1.unit_weight=15 kN/m3..20 kN/m3")])
def test_too_few_cases_or_a_constant_result_are_not_ranked(report, count, vary):
    summary, _ = report("sweep", "bed.toml", "--samples", count, "--vary", vary)
    assert summary["influence"] is None and "not ranked" in summary["influence_reason"]


def test_a_grid_is_a_chart_whose_legends_give_the_values(report):
    _, figures = report("sweep", "bed.toml", "--vary", "layer.1.thickness=4 m,1 m,200 cm",
                        "--vary", "stage.1.stress=10 kPa,20 kPa,40 kPa")
    assert next(iter(figures)) == "Results over the grid"
    assert figures["Settlement against time"][0]["data"][1]["name"] == "4 m; 20 kPa"
    [contours] = figures["Contours over the grid"][0]["data"]
    assert (contours["x"], contours["y"]) == ([1, 2, 4], [10, 20, 40])
    assert sum(contours["z"], []) == pytest.approx([1e-4 * h * q for q in (10, 20, 40) for h in (1, 2, 4)], rel=1e-4)


def test_the_recommended_rate_is_marked_on_every_plot_against_rate(report, source):
    summary, figures = report("select-rate", source / "input/crs.toml", "--set", "solver.tolerance=1e-2")
    plots = [plot for plot in sum(figures.values(), []) if "Strain rate" in plot["layout"]["xaxis"]["title"]["text"]]
    marks = [plot["layout"]["shapes"][-1]["x0"] for plot in plots]
    assert marks == pytest.approx([summary["recommended_percent_per_h"]] * 4)


def test_the_pressure_plots_have_the_hold_and_thinning_keeps_the_peak(report, source):
    _, figures = report("run", source / "input/crs.toml")
    for title in "Base excess pressure", "Pore-pressure ratio":
        _, hold, _ = figures[title][1]["data"]
        assert hold["name"] == "Stage 2: hold" and hold["x"][-1] - hold["x"][0] == pytest.approx(4, rel=0.01)
    total = figures["Stress history"][0]["data"][0]
    at_peak = [time for time, stress in zip(total["x"], total["y"]) if stress > 799.9]
    assert at_peak[-1] - at_peak[0] == pytest.approx(4, rel=0.01) and len(total["x"]) < 300
