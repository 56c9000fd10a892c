"""A site's readings from Python. They are synthetic."""

import datetime

import numpy as np
import oedo
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::oedo.ResultWarning")

SOIL = {"model": "linear", "mv": "1 1/MPa", "permeability": {"law": "constant", "cv": "0.2 m2/d"}}
SITE = {
    "ground": {"drainage": "top", "initial_stress": "10 kPa"},
    "solver": {"kinematics": "small"},
    "layer": [{"thickness": "10 m", "unit_weight": "16 kN/m3", **SOIL}],
    "stage": [{"stress": "110 kPa", "duration": "1000 d"}],
}
QUICK = {"members": 32, "hypothesis": "B"}


def terzaghi(days):
    m = np.pi * (np.arange(4000) + 0.5)[:, None]
    return 1 - (2 / m**2 * np.exp(-m**2 * 0.002 * days)).sum(0)


DAYS = np.arange(0, 400, 20)
METRES = terzaghi(DAYS)
DATES = pd.Timestamp("2024-01-01") + pd.to_timedelta(DAYS, "D")


@pytest.mark.parametrize("readings, keywords", [
    ({"Day": DAYS, "Settlement": (1000 * METRES, "mm")}, {}),
    ({"when": DATES - DATES[0], "Settlement": 100 * METRES}, {"units": {"Settlement": "cm"}}),
    (pd.DataFrame({"s (m)": METRES}, index=DATES)[3:], {"start": datetime.date(2024, 1, 1)}),
    ({"Date": DATES.date, "A": METRES, "B": 100 * METRES}, {"column": {"displacement": [("A", "m"), ("B", "cm")]}}),
    (np.column_stack([DAYS, METRES]), {}),
])
def test_a_run_takes_readings_in_any_form(readings, keywords):
    gauges = oedo.run(SITE, readings=readings, **keywords).summary["readings"]["gauges"]
    assert len(gauges) == (2 if "column" in keywords else 1)
    assert all(gauge["rms_m"] < 3e-4 for gauge in gauges)


def test_the_case_and_the_readings_come_in_any_order():
    plate = {"Date": DATES, "Settlement (m)": METRES}
    keywords = {"at": [DATES[0] + pd.Timedelta(days=800)], "spread": {"layer.1.mv": "30 %"}, **QUICK}
    table = oedo.forecast(SITE, plate, **keywords).forecast
    assert table["time_s"][-1] == 800 * 86400
    assert table["low_m"][-1] < terzaghi(800)[0] < table["high_m"][-1]
    for other in (oedo.forecast(plate, SITE, **keywords), oedo.forecast(plate, case=SITE, **keywords)):
        assert np.array_equal(other.forecast["settlement_m"], table["settlement_m"])


def test_a_lift_to_come_adds_settlement():
    plate = {"Date": DATES, "Settlement (m)": METRES, "Fill (m)": np.full(len(DAYS), 5)}
    plain = oedo.forecast(plate, at="1500 d", **QUICK).forecast
    lifted = oedo.forecast(readings=plate, at="1500 d", lift={datetime.date(2025, 3, 1): (9, "m")}, **QUICK).forecast
    assert lifted["settlement_m"][-1] > 1.1 * plain["settlement_m"][-1]


def test_faults_are_in_pythons_words():
    with pytest.raises(oedo.InputError, match="readings, a case, or one of each"):
        oedo.forecast()
    with pytest.raises(oedo.InputError, match='column={"displacement": "Settle:UNIT"}'):
        oedo.forecast({"Time": DAYS, "Settle": 100 * METRES})


def test_each_plate_gives_a_row_for_each(source):
    folder = source / "tests/faults/survey"
    readings = pd.read_csv(folder / "reclamation-long.csv")
    found = oedo.forecast(folder / "reclamation.toml", readings[readings["Plate"].isin(["SP01", "SP20"])],
                          each_plate=True, hypothesis="B")
    assert list(found.plates["plate"]) == ["SP01", "SP20"] and list(found.plates["measured_m"]) == [0.965, 1.26]
    assert found.summary["governing_plate"] == "SP20" and set(found.plate_curves["plate"]) == {"SP01", "SP20"}
