"""Synthetic workbooks, and load steps that stand apart in sheets or blocks."""

import math

import pytest
from lab_files import HEIGHT, MINUTES, STEP, cv, of_steps, says, text_of, workbook, written
from pytest import approx


@pytest.mark.parametrize("name", [
    "xlsx-elapsed-mm.xlsx", "xlsx-d-hms.xlsx", "xlsx-builtin-32.xlsx", "xlsx-stamp-dmy.xlsx", "xlsx-dxf.xlsx",
    "xlsx-hash-column-b-remarks.xlsx", "hash-column.tsv", "xlsx-merged-header.xlsx", "csv-group-heading.csv",
    "rfc-multiline.csv"])
def test_every_form_of_one_step_gives_its_cv(reduce, name):
    test = reduce(name, *HEIGHT)
    assert (test["readings"], cv(test)) == (15, approx(1, rel=0.04))


@pytest.mark.parametrize("style", [
    21, 33, 35, 46, 55, 79, "[s]", "[SS].00", "[h]", "mm:ss.0", '[m]" min"', r"[h]\ \h\ mm\ \m",
    "[$-F400]h:mm:ss\\ AM/PM", "[<0.04]mm:ss;[h]:mm", "[Red][=0]0;[h]:mm:ss;@", 'h"时"mm"分"',
    '"day "d hh:mm', "[$-x-systime]General"])
def test_a_time_format_means_days_whatever_the_heading_says(reduce, style):
    rows = [("Time (min)", "Settlement (mm)"), *((minutes / 1440, moved) for minutes, moved in STEP)]
    assert cv(reduce(workbook({"A": rows}, style), *HEIGHT)) == approx(1, rel=0.04)


@pytest.mark.parametrize("style", [2, 11, "General", '0.0" h"', r"0.00\ \m\i\n", "[Red]0.0", "0.00E+00", "#,##0_s",
                                   'General" days"', "[$-409]0.0;[Magenta]-0.0"])
def test_a_label_in_a_format_does_not_make_a_time_of_a_number(reduce, style):
    rows = [("Time (min)", "Settlement (mm)"), *STEP]
    assert cv(reduce(workbook({"A": rows}, style), *HEIGHT)) == approx(1, rel=0.04)


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_run_over_a_leap_day_in_either_system(reduce, from_1904):
    start = 45351.9 - 1462 * from_1904
    rows = [("Date", "Settlement (mm)"), *((start + minutes / 1440, moved) for minutes, moved in STEP)]
    assert cv(reduce(workbook({"A": rows}, 22, from_1904=from_1904), *HEIGHT)) == approx(1, rel=0.04)


def test_a_column_headed_by_a_hash_moves_no_heading(reduce):
    test = reduce("xlsx-hash-column-b-strain.xlsx", *HEIGHT)
    assert (test["steps"][-1]["stress_kPa"], test["steps"][-1]["strain"]) == approx((80, 0.12))


def test_a_hidden_sheet_is_skipped_and_said(reduce):
    test = reduce("xlsx-hidden.xlsx", *HEIGHT)
    assert test["name"] == "Data" and says(test, "Template")


@pytest.mark.parametrize("name", ["xlsx-space-run.xlsx", "xlsx-phonetic.xlsx"])
def test_runs_of_text_make_the_heading_that_is_seen(reduce, name):
    assert reduce(name)["Cc"] == approx(0.25 / math.log10(2))


def test_a_merged_stress_holds_for_all_its_rows(reduce):
    rows = [("Stress (kPa)", "Readings", None), (None, "Time (min)", "Settlement (mm)")]
    rows += [(50 * 2**n if t == 0 else None, t, n + moved) for n in range(2) for t, moved in STEP]
    test = reduce(workbook({"A": rows}, merges=["A1:A2", "B1:C1", "A3:A17", "A18:A32"]), *HEIGHT)
    assert of_steps(test, "stress_kPa") == [50, 100] and test["readings"] == 30


def test_a_sheet_for_each_step_is_one_test(reduce):
    test = reduce("sheet-per-step.xlsx", *HEIGHT)
    assert of_steps(test, "stress_kPa") == approx([49.03, 98.07, 196.13], abs=0.01)
    assert of_steps(test, "strain") == approx([0.015, 0.05, 0.095])
    assert test["initial_void_ratio"] == approx(1)
    assert [cv(test, n) for n in range(3)] == approx([2, 2, 2], rel=0.2)


def three_steps(layout, carried):
    head = ("Time (min)", "Settlement (mm)")
    steps = {25 * 2**n: [(t, round(0.2 * (n * carried + moved), 5)) for t, moved in STEP] for n in range(3)}
    if layout == "names":
        return workbook({f"{stress} kPa": [head, *rows] for stress, rows in steps.items()})
    if layout == "titles":
        return workbook({f"Sheet{s}": [("Stress:", s, "kPa"), head, *rows] for s, rows in steps.items()})
    if layout == "stacked":
        tables = [[(f"Step {n}: {s} kPa",), head, *steps[s], ()] for n, s in enumerate(steps, 1)]
        return written("".join(map(text_of, tables)))
    if layout == "pairs":
        rows = [[cell for rows in steps.values() for cell in rows[i]] for i in range(len(STEP))]
        return written(text_of([[cell for s in steps for cell in (f"{s} kPa", None)], head * 3, *rows]))
    rows = [(t, *(rows[i][1] for rows in steps.values())) for i, t in enumerate(MINUTES)]
    if layout == "across":
        return written(text_of(zip((head[0], *(f"Settlement at {s} kPa (mm)" for s in steps)), *rows)))
    return written(text_of([(*head, None, None), (None, *(f"{s} kPa" for s in steps)), *rows]))


@pytest.mark.parametrize("carried", [False, True])
@pytest.mark.parametrize("layout", ["names", "titles", "stacked", "pairs", "across", "side by side"])
def test_steps_that_stand_apart_are_joined_whether_or_not_the_gauge_is_zeroed(reduce, layout, carried):
    test = reduce(three_steps(layout, carried), *HEIGHT)
    assert of_steps(test, "stress_kPa") == [25, 50, 100]
    assert of_steps(test, "strain") == approx([0.01, 0.02, 0.03])
    assert cv(test) == approx(1, rel=0.05)


@pytest.mark.parametrize("names", [("Specimen 1", "Specimen 2"), ("BH1 100 kPa", "BH2 200 kPa"), ("North", "South")])
def test_sheets_of_different_specimens_stay_apart(reduce_all, names):
    book = workbook({name: [("Time (min)", "Settlement (mm)"), *STEP] for name in names})
    assert [test["name"] for test in reduce_all(book, *HEIGHT)] == list(names)
