"""Asaoka's and the hyperbolic method against exact curves, and what a forecast writes. All readings are synthetic."""

import csv
import json
import math
from datetime import date, timedelta
from pathlib import Path

import pytest

DAY = 86400
CASE = """
[ground]
drainage = "both"
[fill]
unit_weight = "20 kN/m3"
submerging = false
[[layer]]
thickness = "8 m"
unit_weight = "15 kN/m3"
model = "linear"
mv = "2 1/MPa"
permeability = { law = "constant", cv = "20 m2/yr" }
[[stage]]
fill = "3 m"
duration = "10 yr"
"""


def exponential(day):
    return 1 - math.exp(-day / 100)


def hyperbolic(day):
    return day / (80 + day / 1.2)


@pytest.fixture
def forecast(command):
    def call(curve, last, *options, case=CASE, start=None):
        Path("case.toml").write_text(case)
        rows = [f"{start + timedelta(day) if start else day},{curve(day):.7f}\n" for day in range(0, last + 1, 10)]
        Path("plate.csv").write_text(f"{'Date' if start else 'Time (d)'},Settlement (m)\n" + "".join(rows))
        done = command("forecast", "case.toml", "plate.csv", "-o", "out", *options)
        with open("out/forecast.csv", encoding="utf-8-sig") as file:
            return json.loads(Path("out/summary.json").read_text()), list(csv.DictReader(file)), done.stdout

    return call


@pytest.mark.parametrize("method, curve, ultimate", [("asaoka", exponential, 1), ("hyperbola", hyperbolic, 1.2)])
def test_each_method_extends_its_own_curve_exactly(forecast, method, curve, ultimate):
    summary, rows, _ = forecast(curve, 400, "--until", "240 d")
    assert summary[method]["ultimate_m"] == pytest.approx(ultimate, rel=1e-4)
    assert summary[method]["doubt"] == ""
    for row in rows:
        assert float(row[method + "_m"]) == pytest.approx(curve(float(row["time_s"]) / DAY), abs=1e-4)


def test_asaoka_is_doubted_before_60_percent_and_on_a_curved_plot(forecast):
    early = forecast(exponential, 60)[0]["asaoka"]
    assert f"{100 * exponential(60):.1f} %" in early["doubt"]
    creeping = forecast(lambda day: 0.25 * math.log(1 + day / 10), 480)[0]["asaoka"]
    assert "curved" in creeping["doubt"]


@pytest.mark.parametrize("curve, last, reason", [(lambda day: day / 500 + (day / 500)**2, 100, "not yet slowing"),
                                                 (exponential, 30, "needs 5 readings")])
def test_a_method_that_does_not_apply_gives_null_and_says_why(forecast, curve, last, reason):
    summary, rows, _ = forecast(curve, last)
    for method in ("asaoka", "hyperbola"):
        assert summary[method]["ultimate_m"] is None
        assert reason in summary[method]["doubt"]
        assert {row[method + "_m"] for row in rows} == {""}


def test_both_methods_are_doubted_before_a_later_lift(forecast):
    case = CASE.replace('"10 yr"', '"300 d"') + '[[stage]]\nfill = "4 m"\nduration = "10 yr"\n'
    summary = forecast(exponential, 240, case=case)[0]
    assert all("later change of load" in summary[method]["doubt"] for method in ("asaoka", "hyperbola"))


def test_the_table_the_summary_and_the_answer_agree(forecast):
    start = date(2020, 3, 1)
    summary, rows, screen = forecast(exponential, 400, "--until", "240 d", "--at", "1000 d", start=start)
    assert list(rows[0])[:5] == ["time_s", "measured_m", "settlement_m", "low_m", "high_m"]
    read = [row for row in rows if row["measured_m"]]
    assert [row["used"] for row in read] == ["1"] * 25 + ["0"] * 16
    inside = sum(float(row["low_m"]) <= float(row["measured_m"]) <= float(row["high_m"]) for row in read[25:])
    assert f"holds {inside} of 16" in screen
    misses = [float(row["measured_m"]) - float(row["model_m"]) for row in read[:25]]
    assert summary["rms_m"] == pytest.approx(math.sqrt(sum(miss**2 for miss in misses) / 25), rel=0.03)
    at = next(one for one in summary["settlements"] if one["time_s"] == 1000 * DAY)
    assert at["date"] == str(start + timedelta(1000))
    assert at["low_m"] < at["settlement_m"] < at["high_m"]
    assert f"{at['settlement_m']:.3f} m ({at['low_m']:.3f} to {at['high_m']:.3f})" in summary["answer"]
    assert at["date"] in summary["answer"] and summary["answer"][:40] in screen
    page = Path("out/report.html").read_text()
    assert page.index("<h2>Answer") < page.index("<figure>") < page.index("<table>")


def test_with_no_readings_the_bands_are_those_of_the_prior(command):
    Path("case.toml").write_text(CASE)
    command("forecast", "case.toml", "-o", "out")
    summary = json.loads(Path("out/summary.json").read_text())
    assert "prior" in summary["answer"]
    assert summary["rms_m"] is None and "no readings" in summary["reasons"]["rms_m"]
    last = summary["settlements"][-1]
    assert last["low_m"] < 8 * 2e-3 * 60 < last["high_m"]
