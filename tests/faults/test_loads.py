"""Loads and boreholes in plan, against closed forms and sums made here. The soils are assumed."""

import math

import numpy as np
import pytest
from sites import CLAY, CREEP, DRAINS, GROUND, HOLD, LINEAR, SMALL, WATER, WIDE, YEAR, at_points, at_years, codes
from sites import column, corner, ground, layer, load, over_depth, points, stage, terzaghi


def test_a_flexible_rectangle_settles_by_newmarks_factors(site):
    found = site(GROUND / "rectangle.toml")
    exact = [
        0.024 * over_depth(lambda z: 4 * corner(5, 15, z), 20),
        0.024 * over_depth(lambda z: corner(10, 30, z), 20),
    ]
    assert exact == pytest.approx([0.278, 0.096], abs=5e-4)
    assert at_points(found) == pytest.approx(exact, abs=5e-5)
    assert column("point2_settlement_m")[-1] == pytest.approx(exact[1], abs=5e-5)
    assert found["differential_settlement_m"] == pytest.approx(exact[0] - exact[1], abs=1e-4)
    assert found["angular_distortion"] == pytest.approx((exact[0] - exact[1]) / math.hypot(5, 15), rel=1e-3)
    assert {"loads-are-flexible", "no-lateral-movement"} <= set(codes(found, "note"))
    assert found["hand"]["primary_settlement_m"] == pytest.approx(exact[0], rel=5e-3)


def test_a_widening_counts_from_the_old_embankment(site):
    along = (np.arange(7600) + 0.5) / 200 - 12
    z = (np.arange(1000) + 0.5) / 100
    bare = np.where(z < 1, 17 * z, 17 + (15 - WATER) * (z - 1))
    cr, rr, pop = (np.where(z < 1, *pair) for pair in [(0.12, 0.28), (0.02, 0.035), (60, 15)])

    def settlement(x):
        lines = 2 * z[:, None] ** 3 / (math.pi * ((along - x) ** 2 + z[:, None] ** 2) ** 2)
        old = bare + lines @ np.interp(along, [-12, -6, 6, 12], [0, 60, 60, 0]) / 200
        new = bare + lines @ np.interp(along, [-12, -6, 14, 17, 23, 26], [0, 60, 60, 30, 30, 0]) / 200
        yields = np.maximum(bare + pop, old)
        return np.sum(rr * np.log10(np.minimum(new, yields) / old) + cr * np.log10(np.maximum(new / yields, 1))) / 100

    found = [one["settlement_m"] for one in site(GROUND / "widening.toml")["offsets"]]
    assert found == pytest.approx([settlement(x) for x in (-6, 0, 6, 12, 20)], abs=2e-4)
    assert found == pytest.approx([0.007, 0.023, 0.138, 0.629, 0.333], abs=1e-3)


def test_soil_that_creeps_has_aged_under_an_existing_load(site):
    # Its equivalent age is 20 years, so in 20 more it creeps by Calpha log 2.
    case = (
        ground('initial_stress = "20 kPa"')
        + layer(CREEP + "OCR = 1.7", flow="drained = true")
        + load("old", WIDE, 'existing = true\npressure = "200 kPa"\nage = "20 yr"')
        + stage(HOLD, 20)
        + SMALL
    )
    assert site(case)["settlement_m"] == pytest.approx(4 * 0.01 * math.log10(2), rel=1e-3)
    new = site(case, "--set", "load.old.age=0 d")
    assert new["layers"][0]["preconsolidation_kPa"] == pytest.approx(232) == new["layers"][0]["effective_stress_kPa"]
    assert "age-assumed" in codes(site(case, "--set", "load.old.age="), "note")
    # A slight load does not age ground that is said to be young.
    slight = site(case, "--set", "load.old.pressure=0.001 kPa", "--set", "layer.1.OCR=1.1")
    assert slight["layers"][0]["preconsolidation_kPa"] == pytest.approx(1.1 * 32, rel=1e-4)


def test_the_account_of_the_sheet_keeps_the_ageing_when_it_takes_creep_away(site):
    case = (
        ground('initial_stress = "20 kPa"')
        + layer(CREEP + "OCR = 1.7")
        + load("old", WIDE, 'existing = true\npressure = "100 kPa"')
        + stage('stress = "120 kPa"')
        + SMALL
        + at_years(1000)
    )
    parts = {one["step"]: one["settlement_m"] for one in site(case, "--sheet")["hand"]["dates"][-1]["account"]}
    assert abs(parts["curve"]) < 1e-4  # In the end the degree by settlement is that by pressure.


def test_an_existing_load_can_be_taken_off(site):
    case = (
        ground('initial_stress = "10 kPa"')
        + layer(CLAY + "OCR = 1")
        + load("old", WIDE, 'existing = true\npressure = "50 kPa"')
        + stage('loads.old = "0 kPa"')
        + SMALL
    )
    heave = over_depth(lambda z: 0.025 * np.log10((60 + 6 * z) / (10 + 6 * z)), 4)
    assert site(case)["settlement_m"] == pytest.approx(-heave, rel=3e-4)
    # The surface layer of bare ground swells a little less than the integral.
    bare = site(case, "--set", "ground.initial_stress=0 kPa", "--set", "layer.1.thickness=0.5 m")
    assert bare["settlement_m"] == pytest.approx(
        -over_depth(lambda z: 0.025 * np.log10(1 + 50 / (6 * z)), 0.5), rel=2e-3
    )


def test_each_load_keeps_its_own_dates(site):
    case = (
        ground()
        + layer(LINEAR, 2)
        + load("a", WIDE)
        + load("b", WIDE)
        + stage('loads.a = "40 kPa"', 1)
        + stage('loads.b = "20 kPa"', 1)
        + stage('loads.a = "0 kPa"', 1)
        + SMALL
        + at_years(0.5, 1.5, 3)
    )
    site(case)
    exact = [
        2e-3 * sum(q * terzaghi((t - start) / 4) for q, start in [(40, 0), (20, 1), (-40, 2)] if t > start)
        for t in (0.5, 1.5, 3)
    ]
    assert column("settlement_m") == pytest.approx(exact, abs=2e-5)


def test_a_footing_at_depth_loads_only_the_soil_below_it(site):
    case = (
        ground()
        + layer(LINEAR, 10)
        + load("pad", 'size = ["2 m", "3 m"]\ndepth = "1.5 m"')
        + stage('loads.pad = "100 kPa"')
        + SMALL
    )
    assert site(case)["settlement_m"] == pytest.approx(0.4 * over_depth(lambda z: corner(1, 1.5, z), 8.5), rel=2e-4)
    by_rule = site(case + points((2, 0)), "--set", "ground.spread=2:1")
    exact = [0.6 * math.log((2 + 8.5) / (3 + 8.5) * (3 + top) / (2 + top)) for top in (0, 2)]
    assert [by_rule["settlement_m"], *at_points(by_rule)] == pytest.approx(exact, rel=3e-4)


@pytest.mark.parametrize("depth", [0, 1.5])
def test_water_that_rises_beside_a_load_or_above_a_footing_does_not_lift_the_ground(site, depth):
    case = (
        ground('initial_stress = "2 kPa"')
        + layer(CLAY + 'POP = "1000 kPa"', 8, "permeability = { law = 'constant', kv = '1e-9 m/s' }")
        + load("pad", f'size = ["2 m", "3 m"]\ndepth = "{depth} m"')
        + stage('loads.pad = "150 kPa"')
        + SMALL
    )
    found = site(case + points((0, 0), (1.1, 1.5)))
    shares = [lambda z: 4 * corner(1, 1.5, z), lambda z: corner(2.1, 3, z) - corner(0.1, 3, z)]
    exact = [
        over_depth(lambda z, share=share: 0.025 * np.log10(1 + 150 * share(z) / (2 + 6 * (z + depth))), 8 - depth)
        for share in shares
    ]
    assert at_points(found) == pytest.approx(exact, abs=3e-5) and found["solver"]["water_balance_error"] < 1e-9


def test_a_head_still_lifts_the_floor_of_a_pit(site):
    case = (
        ground()
        + layer(CLAY + "OCR = 2", flow="permeability = { law = 'constant', kv = '1e-9 m/s' }")
        + layer(LINEAR, flow='drained = true\nhead = "2 m"')
        + load("pit", 'radius = "30 m"\nexcavation = "2 m"')
        + stage('loads.pit = 1\nflooded = true\nramp = "10 d"')
    )
    failure = site(case, status=1)["failure"]
    # The clay weighs 24 kPa under water, of which 12 are dug off, and the head presses with 19.6.
    assert failure["code"] == "ground-lifts" and failure["time_s"] == pytest.approx(
        YEAR / 36.525 * (24 - 2 * WATER) / 12, rel=0.01
    )


SAND = 'model = "log-linear"\nCR = 0.005\nRR = 0.001\nOCR = 1'


def test_a_sand_that_is_dug_into_follows_the_water_table_and_one_below_it_does_not(site):
    case = (
        ground()
        + layer(LINEAR, 2)
        + layer(SAND, flow="drained = true")
        + stage('excavation = "3 m"\nwater_table = "3 m"')
        + SMALL
    )
    assert site(case)["settlement_m"] == pytest.approx(-over_depth(lambda z: 0.001 * np.log10(1 + 3 / z), 3), rel=1e-3)
    failure = site(case, "--set", "stage.1.excavation=1.5 m", status=1)["failure"]
    assert (failure["code"], failure["layer"]) == ("ground-lifts", 2)


def test_no_stress_is_added_below_the_depth_of_influence(site):
    case = (
        ground()
        + layer(LINEAR, 30)
        + load("pad", 'between = ["-2 m", "2 m"]\nspread = "2:1"')
        + stage('loads.pad = "60 kPa"', 1e5)
        + SMALL
    )
    assert site(case, "--set", "ground.influence_depth=8 m")["settlement_m"] == pytest.approx(
        0.24 * math.log(3), rel=2e-4
    )
    by_ratio = site(case, "--set", "ground.influence_ratio=20 %")
    depth = math.sqrt(204) - 2  # 240 / (4 + z) = 0.2 * 6 z
    assert by_ratio["influence_depth_m"] == pytest.approx(depth, rel=1e-4)
    assert by_ratio["settlement_m"] == pytest.approx(0.24 * math.log(1 + depth / 4), rel=2e-4)


@pytest.mark.parametrize(
    "fill, placing, host",
    [
        ('[fill]\nbase_width = "20 m"\nside_slope = 2\nunit_weight = "20 kN/m3"\n', 'fill = "2 m"', "fill"),
        (
            load(
                "bank",
                'section = [["-10 m", "0 m"], ["-2 m", "4 m"], ["2 m", "4 m"], ["10 m", "0 m"]]\n'
                'unit_weight = "20 kN/m3"',
            ),
            'loads.bank = "50 %"',
            "bank",
        ),
    ],
)
def test_a_pressure_on_a_fill_covers_the_crest_that_it_then_has(site, fill, placing, host):
    case = (
        ground('water_table = "9 m"')
        + layer(LINEAR, 8)
        + fill
        + load("traffic", f'on = "{host}"')
        + stage(placing)
        + stage('loads.traffic = "20 kPa"')
        + SMALL
    )
    before, after = (one["settlement_m"] for one in site(case)["stages"])
    assert after - before == pytest.approx(0.02 * over_depth(lambda z: 4 * corner(6, 1e6, z), 8), rel=1e-3)


def test_a_load_that_is_fill_sinks_and_becomes_buoyant(site):
    case = (
        ground()
        + layer(LINEAR, 10)
        + load("bank", WIDE, 'height = "3 m"\nside_slope = 0\nunit_weight = "20 kN/m3"')
        + stage('loads.bank = "100 %"', 1e4)
        + SMALL
    )
    assert site(case)["settlement_m"] == pytest.approx(0.6 / (1 + 0.01 * WATER), rel=2e-4)
    for key in ("ground", "load.bank"):
        assert site(case, "--set", f"{key}.submerging=false")["settlement_m"] == pytest.approx(0.6, rel=2e-4)


def test_light_fill_floats_unless_it_is_covered(site):
    case = (
        ground('water_table = "-1 m"\ninitial_stress = "20 kPa"')
        + layer(LINEAR)
        + load(
            "foam", WIDE, 'height = "2 m"\nside_slope = 0\nunit_weight = "1 kN/m3"\nsaturated_unit_weight = "1 kN/m3"'
        )
        + load("slab", 'on = "foam"')
        + stage('loads = { foam = "100 %", slab = "15 kPa" }')
    )
    assert site(case)["status"] == "complete"
    failure = site(case, "--set", "stage.1.loads.slab=5 kPa", status=1)["failure"]
    assert failure["code"] == "fill-floated" and "0.714" in failure["message"]  # (2 + 5) / 9.81


@pytest.mark.parametrize(
    "setting", ["load.pad.depth=1.19 m", "load.pad.depth=1.21 m", "load.pad.depth=6.5 m", "ground.influence_depth=3 m"]
)
def test_the_sublayers_by_hand_end_where_the_stress_jumps(site, setting):
    case = (
        ground()
        + layer(LINEAR, 12)
        + load("pad", 'size = ["6 m", "6 m"]')
        + stage('loads.pad = "100 kPa"', 1e4)
        + SMALL
    )
    found = site(case, "--set", setting, "--sheet")
    assert found["hand"]["primary_settlement_m"] == pytest.approx(found["settlement_m"], rel=0.02)


def boreholes(*rows):
    return "".join(f'[[borehole]]\nposition = ["{x} m", "0 m"]\nbottoms = {{ {bottoms} }}\n' for x, bottoms in rows)


def without_thickness(case):
    return "".join(line for line in case.splitlines(keepends=True) if not line.startswith("thickness"))


def test_layers_follow_the_boreholes_and_a_sand_drains_only_where_it_is(site):
    soils = without_thickness(
        layer('name = "upper"\n' + LINEAR)
        + layer('name = "sand"\nmodel = "linear"\nmv = "1e-9 1/kPa"', flow="drained = true")
        + layer('name = "lower"\n' + LINEAR)
    )
    case = (
        ground()
        + soils
        + boreholes(
            (0, 'upper = "2 m", sand = "3 m", lower = "5 m"'), (40, 'upper = "4 m", sand = "4 m", lower = "8 m"')
        )
        + stage('stress = "50 kPa"', 1)
        + stage(HOLD)
        + SMALL
        + points((10, 0), (40, 0), (90, 0))
        + '[[line]]\nfrom = ["0 m", "0 m"]\nto = ["40 m", "0 m"]\n'
    )
    found = site(case)
    early = [found["stages"][0][f"point{i}_settlement_m"] for i in (1, 2)]
    assert early == pytest.approx(
        [0.125 * (terzaghi(1 / 1.25**2) + terzaghi(1 / 2.5**2)), 0.4 * terzaghi(1 / 64)], abs=5e-5
    )
    assert at_points(found) == pytest.approx([0.25, 0.4, 0.4], abs=5e-5)
    (step,) = found["lines"][0]["steps"]
    assert (step["cause"], step["distance_m"]) == ("drained-layer-ends", 20)
    assert found["stages"][0]["time_s"] == YEAR


SITE = ground('water_table = "1 m"') + layer(LINEAR + '\nname = "clay"', 8)
PAD = load("pad", 'size = ["4 m", "4 m"]')
PLACE = stage('loads.pad = "50 kPa"')
BANK = load("bank", 'size = ["20 m", "20 m"]\nheight = "2 m"\nside_slope = 2\nunit_weight = "19 kN/m3"')
PIT = load("pit", 'size = ["6 m", "6 m"]\nexcavation = "0.5 m"')
TWO = without_thickness(SITE + layer(LINEAR + '\nname = "silt"'))


@pytest.mark.parametrize(
    "case, words",
    [
        (
            SITE + load("pad", 'corners = [["0 m", "0 m"], ["4 m", "4 m"], ["4 m", "0 m"], ["0 m", "4 m"]]') + PLACE,
            "crosses or touches itself, in the sides that start at corners 1 and 3. List each corner once",
        ),
        (
            SITE + load("pad", 'corners = [["0 m", "0 m"], ["2 m", "0 m"], ["4 m", "0 m"]]') + PLACE,
            "crosses or touches itself",
        ),
        (
            SITE + load("pad", 'corners = [["0 m", "0 m"], ["2 m", "0 m"], ["4 m", "3 m"]]\nspread = "2:1"') + PLACE,
            "no 2:1 rule",
        ),
        (SITE + PAD + stage('stress = "10 kPa"'), 'is in no stage. Add loads = { "pad" = "60 kPa" }'),
        (SITE + PAD + stage('loads.pda = "5 kPa"'), 'names "pda", but no load has that name. Use "pad"'),
        (SITE + PAD + PAD + PLACE, "is that of load.1 too"),
        (SITE + load("pad") + PLACE, "has no shape"),
        (SITE + load("pad", 'size = "4 m"') + PLACE, "takes two values"),
        (SITE + PAD + stage('loads.pad = "50 %"'), "which is a pressure"),
        (SITE + PAD + stage("loads.pad = 50"), "has no unit"),
        (SITE + PAD + 'pressure = "5 kPa"\n' + PLACE, "is for an existing load"),
        (SITE + PAD + 'depth = "9 m"\n' + PLACE, "must be above the base"),
        (SITE + BANK + stage('loads.bank = "40 kPa"'), 'add a [[load]] with on = "bank"'),
        (SITE + BANK + stage("loads.bank = 50"), 'For a percentage write "50 %"'),
        (SITE + BANK + stage('loads.bank = "3 m"'), "above its whole height of 2 m"),
        (SITE + BANK.replace("slope = 2", "slope = 6") + stage("loads.bank = 1"), "together at a height of 1.667 m"),
        (SITE + BANK.replace("slope = 2", "slope = [1, 2]") + stage("loads.bank = 1"), "one for each of the 4 sides"),
        (SITE + BANK + load("pad", 'on = "bank"') + PLACE + stage("loads.bank = 1"), "is not yet in place"),
        (SITE + load("pad", 'on = "road"') + PLACE, "names no fill or pit"),
        (
            SITE
            + load("a", 'section = [["5 m", "0 m"], ["0 m", "2 m"]]\nunit_weight = "19 kN/m3"')
            + stage("loads.a = 1"),
            "from left to right",
        ),
        (SITE + stage('excavation = "2 m"'), 'below the water table at 1 m. To keep it dry, add water_table = "2 m"'),
        (SITE + PIT.replace("0.5 m", "3 m") + stage("loads.pit = 1"), "To let it fill with water, add flooded = true"),
        (SITE + stage('excavation = "1 m"') + stage('excavation = "0.5 m"'), "To fill it again, give a fill"),
        (SITE + PAD + PLACE + stage('excavation = "1 m"'), 'digs soil that "pad" stands on'),
        (SITE + PIT + stage('loads.pit = "50 %"'), "To dig in steps"),
        (
            SITE
            + PIT
            + PIT.replace('"pit"', '"other"')
            + 'centre = ["4 m", "0 m"]\n'
            + stage("loads = { pit = 1, other = 1 }"),
            "has soil in common",
        ),
        (SITE + stage('stress = "5 kPa"\nflooded = true'), "unless the stage digs"),
        (
            TWO + boreholes((0, 'clay = "2 m", silt = "5 m"'), (9, 'clay = "3 m"')) + PAD + PLACE,
            'lacks the layer "silt". Every borehole lists',
        ),
        (
            TWO + boreholes((0, 'clay = "2 m", peat = "5 m"')) + PAD + PLACE,
            'names "peat", which is no layer of this ground. Use "clay" or "silt"',
        ),
        (TWO + boreholes((0, 'clay = "4 m", silt = "3 m"')) + PAD + PLACE, "Give depths, not thicknesses"),
        (SITE + boreholes((0, 'clay = "4 m"')) + PAD + PLACE, "is given by the boreholes"),
        (SITE + DRAINS + 'top = "8 m"\n' + PAD + PLACE, "must be above the drain's tip"),
        (
            SITE + DRAINS + PAD + 'centre = ["50 m", "0 m"]\n' + PLACE + 'vacuum = "50 kPa"\n',
            "which the vacuum does not reach",
        ),
        (SITE + PAD + PLACE + '[output]\ngrid.spacing = "1 mm"\n', "loads times verticals may be at most 500000"),
        (SITE + PAD + PLACE + '[[line]]\nfrom = ["0 m", "0 m"]\nto = ["1 m", "0 m"]\n', "slopes are measured over 5 m"),
        (SITE + stage('stress = "5 kPa"') + points((1, 1)), "every vertical is alike"),
        (SITE + PAD + PLACE + '[solver]\nengine = "axisymmetric"\n', "cannot solve a case with [[load]]"),
    ],
    ids=lambda value: value if len(value) < 100 else "",
)
def test_bad_input_gets_its_remedy(site, case, words):
    assert words in site(case, status=2)


@pytest.mark.parametrize(
    "case, code",
    [
        (SITE + PIT + load("pad", 'size = ["6.2 m", "6 m"]') + stage("loads.pit = 1") + PLACE, "load-over-open-pit"),
        (SITE + PIT + PAD + 'existing = true\npressure = "20 kPa"\n' + stage("loads.pit = 1"), "load-over-open-pit"),
        (SITE + DRAINS + 'zone = { radius = "5 m", centre = ["500 m", "0 m"] }\n' + PAD + PLACE, "drains-beside-loads"),
        (
            TWO + boreholes((5e5, 'clay = "2 m", silt = "5 m"'), (500020, 'clay = "3 m", silt = "5 m"')) + PAD + PLACE,
            "boreholes-far-away",
        ),
    ],
    ids=lambda value: value if len(value) < 100 else "",
)
def test_what_is_unlikely_to_be_meant_draws_a_warning(site, case, code):
    assert codes(site(case)) == [code]


def test_on_a_national_grid_the_main_vertical_is_under_the_heaviest_load(site):
    found = site(SITE + PAD + 'centre = ["512340 m", "6123450 m"]\n' + PLACE + '[output]\ngrid.spacing = "5 m"\n')
    assert found["centre_m"] == [512340, 6123450] and found["solver"]["further_verticals"] < 40 and not codes(found)


def test_a_main_vertical_beside_the_loads_is_pointed_out(site):
    case = SITE + PAD + 'centre = ["50 m", "0 m"]\n' + PLACE
    assert codes(site(case)) == ["main-vertical-beside-loads"]
    moved = site(case, "--set", 'output.centre=["50 m", "0 m"]')
    assert not codes(moved) and moved["settlement_m"] == pytest.approx(
        0.2 * over_depth(lambda z: corner(2, 2, z), 8), rel=2e-4
    )
