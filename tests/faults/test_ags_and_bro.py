"""Synthetic files in the exchange formats."""

import csv
from pathlib import Path

import pytest
from lab_files import STEP, cv, of_steps, sample, says, written
from pytest import approx


def test_ags3_may_run_on_in_its_headings_units_and_data(reduce):
    plain = sample("ags3-cons.ags")
    run_on = plain.replace('"m","","","kN/m2"', '"m",\n"","","kN/m2"').replace(
        '"0.813","400","0.723"', '"0.813","4",""\n"<CONT>","","","","","","","","00","0.723"')
    without_units = "".join(line for line in plain.splitlines(True) if "<UNITS>" not in line)
    for text in (plain, run_on, without_units):
        test = reduce(written(text))
        assert (test["Cc"], test["Cr"], test["height_m"]) == approx((0.299, 0.040, 0.02), abs=5e-4)


def test_an_ags_remark_loses_no_test_and_its_increments_may_be_words(reduce):
    text = sample("ags-blank-row.ags")
    lettered = text.replace('"2.05","5"', '"2.05","U1"').replace('"2.05","2"', '"2.05","1a"')
    for form in (text, lettered):
        assert of_steps(reduce(written(form)), "stress_kPa") == [50, 100, 200, 400, 100]


def test_ags_specimens_of_one_name_are_told_apart(reduce_all):
    first, second = reduce_all("ags-same-name.ags")
    assert "U" in first["name"] and first["name"] != second["name"]


def test_ags_may_be_in_tons_and_feet(reduce):
    test = reduce("ags-us-units.ags")
    step = test["steps"][0]
    assert (step["mv_per_kPa"], step["reported"]["mv_per_kPa"]) == approx((0.01 / 95.76,) * 2, rel=1e-4)
    assert says(test, "short ton")


@pytest.mark.parametrize("options, before", [((), 100), (("--initial-stress", "100 kPa"), 100),
                                             (("--initial-stress", "150 kPa"), 150)])
def test_the_first_increment_starts_from_the_given_stress_or_else_the_swelling_pressure(reduce, options, before):
    assert reduce("ags-swelling-pressure.ags", *options)["steps"][0]["mv_per_kPa"] == approx(0.01 / (200 - before))


def test_a_bro_specimen_is_20_mm_high(reduce):
    assert cv(reduce("bro-control.xml")) == approx(1, rel=0.05)


def test_bro_strain_may_be_negative(reduce):
    assert of_steps(reduce("bro-negative-first.xml"), "strain") == approx([-0.003, 0.02, 0.05, 0.11, 0.18])


def test_bro_strain_may_start_again_in_each_step(reduce):
    steps = "".join(
        f'<determinationStep><verticalStress uom="kPa">{stress}</verticalStress><heightChangeDuringSettlement><values>'
        + " ".join(f"{60 * t:g},{strain * moved:.3f}" for t, moved in STEP)
        + "</values></heightChangeDuringSettlement></determinationStep>"
        for stress, strain in [(25, -0.2), (50, 2), (100, 3), (50, -0.5)])
    tag = "SettlementCharacteristicsDetermination"
    test = reduce(written(f"<a><{tag}>{steps}</{tag}></a>"))
    assert of_steps(test, "strain") == approx([-0.002, 0.018, 0.048, 0.043])


def test_a_bro_step_that_swelled_is_where_the_next_starts(reduce):
    test = reduce("bro-swell-step.xml")
    assert of_steps(test, "stress_kPa") == [50, 100, 200, 400, 800]
    assert test["steps"][0]["mv_per_kPa"] == approx(0.02 / 25)


def test_a_bro_crs_test_has_effective_stress_and_mean_pressure(reduce):
    test = reduce("bro-crs.xml")
    assert (test["kind"], test["height_m"], test["CR"]) == ("crs", 0.02, approx(0.15, rel=0.01))
    row = next(row for row in csv.DictReader(Path("out/reduced.csv").open()) if float(row["time_s"]) == 54000)
    assert float(row["total_stress_kPa"]) == approx(105) and float(row["excess_pressure_kPa"]) == approx(7.5)
    assert says(test, "untried")
