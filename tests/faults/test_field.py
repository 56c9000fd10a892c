"""A fitted soil means the same in the ground, and the studies take every law that creeps. All soils are synthetic."""

import json
import math
import tomllib
from pathlib import Path

import h5py
import pytest

FLOW = 'permeability = { law = "log", kv = "1e-9 m/s", Ck_strain = 0.2 }\n'
STEPS = '[[stage]]\nstress = ["25 kPa", "50 kPa", "100 kPa", "200 kPa"]\nduration = "24 h"\n'
NATURAL = "a = 0.015\nb = 0.15\nc = 0.006\n"
LAWS = {
    "isotache": "CR = 0.3\nRR = 0.03\nCalpha_strain = 0.012\n",
    "abc": NATURAL,
    "lower-limit": "CR = 0.3\nRR = 0.03\n",
    "gradual": NATURAL,
    "structured": NATURAL + "structure = 0.05\n",
    "log-linear": "CR = 0.3\nRR = 0.03\n",
}
CREEPING = ["abc", "lower-limit", "gradual", "structured"]


def soil(law, more='preconsolidation = "40 kPa"\n'):
    return f'model = "{law}"\n{LAWS[law]}{more}{FLOW}'


def specimen(keys, stress="10 kPa", stages=STEPS):
    return f'[specimen]\nheight = "20 mm"\ndrainage = "both"\ninitial_stress = "{stress}"\n[soil]\n{keys}{stages}'


def ground(*layers, stages='[[stage]]\nstress = "80 kPa"\nduration = "30 yr"\n'):
    text = '[ground]\ndrainage = "both"\ninitial_stress = "5 kPa"\n'
    return text + "".join(f'[[layer]]\nthickness = "2 m"\nunit_weight = "14 kN/m3"\n{x}' for x in layers) + stages


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    return name


@pytest.fixture
def study(command):
    def call(verb, text, *words):
        command(verb, write("case.toml", text), *words, "-o", "out")
        return json.loads(Path("out/summary.json").read_text())

    return call


def primary(summary):
    return summary["stages"][-1]["end_of_primary_s"]


def resolved(folder):
    with h5py.File(f"{folder}/results.h5") as results:
        return results["case"].asstr()[()]


@pytest.mark.parametrize("void_ratio", ["", "void_ratio = 2\n"])
@pytest.mark.parametrize("stress, yields_at", [(20, 40), (20, 80), (100, 100)])
def test_permeability_falls_by_the_strain_since_the_sample(study, void_ratio, stress, yields_at):
    """In small strain, the time is in inverse proportion to k = kv 10^(-strain / Ck_strain)."""
    write("sample.toml", specimen(soil("log-linear", void_ratio + 'preconsolidation = "40 kPa"\n'), "0.02 kPa"))
    own = f'preconsolidation = "{yields_at} kPa"\n'
    step = '[[stage]]\nstress = "200 kPa"\nduration = "10 d"\n[solver]\nkinematics = "small"\n'
    carried = study("run", specimen('from = "sample.toml"\n' + own, f"{stress} kPa", step))
    plain = study("run", specimen(soil("log-linear", void_ratio + own), f"{stress} kPa", step))
    strain = 0.03 * math.log10(stress / 0.02) + 0.27 * math.log10(yields_at / 40)
    assert primary(carried) / primary(plain) == pytest.approx(10 ** (strain / 0.2), rel=0.005)


@pytest.mark.parametrize("law", ["isotache", "gradual"])
def test_a_fitted_soil_states_its_sample_and_replays_it(command, study, law):
    truth = study("run", specimen(soil(law, 'preconsolidation = "40 kPa"\n' + 'age = "1 d"\n' * (law == "gradual"))))
    command("fit", "case.toml", "out/history.csv", "--free", "none", "-o", "fit")
    fitted = Path("fit/fitted.toml").read_text()
    flow = tomllib.loads(fitted)["soil"]["permeability"]
    assert (flow["sample_stress"], flow["sample_preconsolidation"]) == ("10 kPa", "40 kPa")
    assert primary(study("run", fitted)) == pytest.approx(primary(truth), rel=0.005)


def test_a_layer_takes_a_soil_by_path_and_its_resolved_case_stands_alone(command, study):
    write("lab/fitted.toml", specimen(soil("gradual", 'OCR = 4\nbend = 0.6\nage = "1 d"\n')))
    own = 'from = "../lab/fitted.toml"\nb = 0.2\npermeability.kv = "3e-9 m/s"\n'
    command("run", write("site/case.toml", ground(own)), "-o", "first")
    first = json.loads(Path("first/summary.json").read_text())
    assert "bend-of-specimen" in [note["code"] for note in first["notes"] if note["severity"] == "warning"]
    layer = tomllib.loads(resolved("first"))["layer"][0]
    assert (layer["a"], layer["b"], layer["preconsolidation"], layer["age"]) == (0.015, 0.2, "40 kPa", "10000 yr")
    assert (layer["permeability"]["kv"], layer["permeability"]["Ck_strain"]) == ("3e-9 m/s", 0.2)
    Path("lab/fitted.toml").unlink()
    assert primary(study("run", resolved("first"))) == primary(first)


def test_own_keys_overrule_their_other_forms_and_models(study):
    write("a.toml", specimen(soil("gradual", 'preconsolidation = "40 kPa"\nbend = 0.2\n')))
    write("b.toml", specimen('from = "a.toml"\nc = 0.005\n'))
    own = 'from = "b.toml"\nmodel = "abc"\nPOP = "15 kPa"\npermeability.cv = "1 m2/yr"\n'
    study("run", ground(own))
    layer = tomllib.loads(resolved("out"))["layer"][0]
    assert layer["c"] == 0.005
    assert not {"from", "bend", "preconsolidation"} & set(layer)
    assert set(layer["permeability"]) == {"law", "cv", "Ck_strain"}


@pytest.mark.parametrize("law", ["abc", "log-linear"])
def test_a_soil_that_names_its_model_keeps_the_void_ratio(study, law):
    write("a.toml", specimen(soil(law, 'preconsolidation = "40 kPa"\nvoid_ratio = 2.25\n')))
    study("run", ground(f'from = "a.toml"\nmodel = "{law}"\nPOP = "15 kPa"\n'))
    assert tomllib.loads(resolved("out"))["layer"][0]["void_ratio"] == 2.25


@pytest.mark.parametrize("path, words", [
    ('"absent.toml"', "names no file"),
    ('"lab"', "is a folder"),
    ("3", "must be a path"),
    ('"case.toml"', "circle"),
    ('"lab/a.toml"', "circle"),
    ('"site.toml"', "has no [soil]"),
    ('"lab/typo.toml"', "lab/typo.toml:2"),
])
def test_a_bad_path_is_refused_with_its_place(command, path, words):
    write("lab/a.toml", '[soil]\nfrom = "b.toml"\n')
    write("lab/b.toml", '[soil]\nfrom = "../lab/a.toml"\n')
    write("lab/typo.toml", "[soil]\nCalfa = 1\n")
    write("site.toml", ground(soil("abc")))
    assert words in command("run", write("case.toml", ground(f"from = {path}\n")), status=2).stderr


@pytest.mark.parametrize("law, stress", [(law, "10 kPa") for law in CREEPING] + [("gradual", "0 kPa")])
def test_only_under_b_does_a_thick_specimen_strain_more(study, law, stress):
    step = '[[stage]]\nstress = "160 kPa"\nduration = "1 d"\n'
    rows = study("hypotheses", specimen(soil(law), stress, step), "--heights", "20 mm,2 m")["heights"]
    thin_a, thin_b, thick_a, thick_b = (row["eop_strain"] for row in rows)
    assert thin_a == pytest.approx(thin_b, rel=0.002)
    assert thick_a == pytest.approx(thin_a, rel=0.002)
    assert rows[2]["eop_time_s"] == pytest.approx(1e4 * rows[0]["eop_time_s"], rel=0.01)
    if law != "lower-limit":  # Natural strain grows by c for each factor e in time.
        gain = math.log((1 - thin_b) / (1 - thick_b))
        assert gain == pytest.approx(0.006 * math.log(rows[3]["eop_time_s"] / rows[1]["eop_time_s"]), rel=0.12)
    assert thick_b > 1.02 * thin_b


@pytest.mark.parametrize("law", ["abc", "gradual"])
def test_under_a_creep_follows_primary_at_the_rate_of_c_and_is_kept(study, law):
    stages = "".join(f'[[stage]]\nstress = "{x} kPa"\nduration = "{t} d"\n' for x, t in
                     [(400, 10), (400, 90), (401, 0.01)])
    ends = study("run", specimen(soil(law) + 'hypothesis = "A"\n', stages=stages))["stages"]
    early, late, reloaded = (end["strain"] for end in ends)
    assert (late - early) / (1 - early) == pytest.approx(0.006 * math.log(10), rel=0.06)
    assert reloaded - late == pytest.approx(0.015 * math.log(401 / 400) * (1 - late), abs=5e-5)


def test_layers_of_every_law_are_compared_together(study):
    layers = [soil(law, 'POP = "15 kPa"\n') for law in LAWS]
    summary = study("hypotheses", ground(*layers), "--at", "1000 yr")
    assert [shift is not None for shift in summary["virgin_line_shifts"]] == [law != "log-linear" for law in LAWS]
    assert summary["forecasts"][0]["difference_m"] > 0


def test_a_surcharge_goes_on_one_date_unless_asked(study):
    stages = '[[stage]]\nstress = "100 kPa"\nuntil = { strain = 0.12 }\n'
    stages += '[[stage]]\nstress = "70 kPa"\nduration = "30 yr"\n'
    case = ground(soil("abc"), stages=stages)
    shared, = study("hypotheses", case)["stage_ends"]
    own, = study("hypotheses", case, "--own-until")["stage_ends"]
    assert shared["time_A_s"] == shared["time_B_s"] == pytest.approx(own["time_B_s"], rel=1e-3)
    assert own["time_A_s"] > 1.1 * own["time_B_s"]


@pytest.mark.parametrize("law, stress", [(law, "10 kPa") for law in CREEPING] + [("gradual", "0 kPa")])
def test_a_rate_is_chosen_for_every_law(study, law, stress):
    rate = study("select-rate", specimen(soil(law), stress), "--to", "400 kPa")["recommended_per_s"]
    crs = f'[[stage]]\nstrain_rate = "{rate} 1/s"\nuntil = {{ stress = "400 kPa" }}\n'
    end = study("run", specimen(soil(law), stress, crs), "--set", "specimen.drainage=top")["stages"][-1]
    assert 0.03 <= end["base_excess_pressure_kPa"] / 400 <= 0.15


@pytest.mark.parametrize("law, truth", [("abc", "A"), ("gradual", "A"), ("gradual", "B"), ("lower-limit", "B")])
def test_a_fit_tells_the_hypotheses_apart_under_any_law(command, study, law, truth):
    study("run", specimen(soil(law) + f'hypothesis = "{truth}"\n'))
    command("fit", "case.toml", "out/history.csv", "--compare", "--starts", 1, "--free",
            "soil.preconsolidation,soil.permeability.kv", "-o", "fit")
    assert json.loads(Path("fit/summary.json").read_text())["comparison"]["preferred"] == truth
    assert tomllib.loads(Path("fit/fitted.toml").read_text())["soil"]["hypothesis"] == truth
