"""The pages of reduce and fit, on simulated tests."""

import html
import json
import re
from pathlib import Path

import pytest


def read_page(folder):
    """The text of a page without its scripts, its plots by their figures' titles, and its summary."""
    page = Path(folder, "report.html").read_text()
    figures = re.findall(r'<h3>(.*?)</h3>.*?<script type="application/json">(.*?)</script>', page)
    text = html.unescape(re.sub(r"<(script|style).*?</\1>", "", page, flags=re.S))
    summary = json.loads(Path(folder, "summary.json").read_text())
    return text, {html.unescape(title): json.loads(plots) for title, plots in figures}, summary


@pytest.fixture
def simulate(command):
    def call(example):
        Path("case.toml").write_text(command("example", example).stdout)
        command("run", "case.toml", "-o", "run")
        return "run/history.csv"

    return call


@pytest.fixture
def reduce(command):
    def call(*words):
        command("reduce", *words, "-o", "out")
        return read_page("out")

    return call


def handles(plot):
    return plot["layout"].get("meta", {}).get("handles", [])


def picks(plots):
    """What a page would send for these plots' handles."""
    for handle in (handle for plot in plots for handle in handles(plot)):
        places = (f"{x ** handle['power']:.5g} {handle['unit']}" for x in handle["x"])
        yield from ("--pick", f"{handle['name']}={'..'.join(places)}")


def test_handles_of_time_curves_give_the_same_constructions_again(simulate, reduce):
    data = simulate("incremental")
    _, figures, first = reduce(data, "--pick", "replay=none")
    plots = figures["Root time"] + figures["Log time"] + figures["Rectangular hyperbola"]
    names = {handle["name"] for plot in plots for handle in handles(plot)}
    assert {f"step.4.{part}" for part in ("root_time", "zero", "tangent", "secondary", "hyperbola")} <= names
    _, _, again = reduce(data, "--pick", "replay=none", *picks(plots))
    for before, after in zip(first["tests"][0]["steps"], again["tests"][0]["steps"], strict=True):
        assert after["cv_m2_per_s"] == pytest.approx(before["cv_m2_per_s"], rel=0.02)
        assert after["Calpha"] == pytest.approx(before["Calpha"], rel=1e-3)


@pytest.mark.parametrize("example", ["incremental", "crs"])
def test_handles_of_a_yield_construction_give_its_stress_again(simulate, reduce, example):
    data = simulate(example)
    _, figures, first = reduce(data, "--pick", "replay=none")
    methods = ["casagrande", "pacheco_silva", "butterfield", "becker"]
    for plot, method in zip(figures["Preconsolidation pressure"], methods):
        assert handles(plot)
        _, _, again = reduce(data, "--pick", "replay=none", *picks([plot]))
        found = [summary["tests"][0]["preconsolidation_kPa"][method] for summary in (first, again)]
        assert found[1] == pytest.approx(found[0], rel=1e-6)
    _, _, again = reduce(data, "--pick", "replay=none", *picks(figures["Compression curve"][:1]))
    assert again["tests"][0]["Cc"] == pytest.approx(first["tests"][0]["Cc"], rel=1e-6)


def test_a_handle_stands_where_it_was_picked(simulate, reduce):
    _, figures, _ = reduce(simulate("incremental"), "--pick", "replay=none", "--pick", "step.1.tangent=90 s")
    assert {handle["name"]: handle["x"] for handle in handles(figures["Log time"][0])}["step.1.tangent"] == [1.5]


def notes(plot):
    """What is written on a plot, as numbers by their symbols."""
    texts = (re.sub("</?sub>", "", note["text"]) for note in plot["layout"].get("annotations", []))
    return {text.split()[0]: float(text.split()[2]) for text in texts if " = " in text}


def points(plot):
    return sorted((x, y) for line in plot["data"] for x, y in zip(line["x"], line["y"]) if x is not None)


def test_a_construction_has_its_results_written_on_it(simulate, reduce):
    _, figures, summary = reduce(simulate("incremental"), "--pick", "replay=none")
    step = summary["tests"][0]["steps"][3]
    for title, time, method in ("Root time", "t90", "root_time"), ("Log time", "t50", "log_time"):
        written = notes(figures[title][3])
        assert written[time] == pytest.approx(step[f"{time}_s"] / 60, rel=0.005)
        assert written["cv"] == pytest.approx(step["cv_m2_per_s"][method] * 365.25 * 86400, rel=0.05)


def test_compressibility_is_plotted_at_mean_stress(reduce):
    Path("curve.csv").write_text("Stress (kPa),Void ratio\n10,2\n20,1.97\n40,1.9\n80,1.6\n160,1.3\n40,1.369\n")
    text, figures, _ = reduce("curve.csv")
    plot = figures["Compressibility"][0]
    assert [line["name"] for line in plot["data"]] == ["First loading", "Unloading"]
    expected = [(15, 0.03 / 3 / 10), (30, 0.07 / 2.97 / 20), (60, 0.3 / 2.9 / 40), (100, 0.069 / 2.3 / 120),
                (120, 0.3 / 2.6 / 80)]
    assert points(plot) == [pytest.approx((stress, 1000 * mv)) for stress, mv in expected]
    assert "Pacheco Silva" in text and "pacheco_silva" not in text
    assert text.index("The test gives Cc = 0.997") < text.index("<figure") < text.index("<table")


def test_values_in_doubt_are_plotted_apart(simulate, reduce):
    _, figures, summary = reduce(simulate("incremental"))
    doubted = [(step["previous_stress_kPa"] + step["stress_kPa"]) / 2 for step in summary["tests"][0]["steps"]
               if "root_time" in step.get("cv_m2_per_s_doubt", {})]
    line = figures["Coefficient of consolidation"][0]["data"][-1]
    assert line["name"] == "In doubt" and line["x"] == pytest.approx(doubted)


def test_every_phase_of_a_long_programme_is_on_the_pressure_plots(command, reduce):
    case = command("example", "crs").stdout
    pair = '[[stage]]\nstrain_rate = "1 %/h"\nduration = "3 h"\n[[stage]]\nstrain_rate = "0 %/h"\nduration = "2 h"\n'
    Path("case.toml").write_text(case[:case.index("[[stage]]")] + 8 * pair)
    command("run", "case.toml", "-o", "run")
    _, figures, summary = reduce("run/history.csv", "--pick", "replay=none")
    assert len(summary["tests"][0]["phases"]) == 16
    for title in "Pressures", "Pore-pressure ratio":
        lifts = {line["name"]: line["y"].count(None) for line in figures[title][0]["data"] if line["mode"] == "lines"}
        assert lifts == {"loading": 7, "hold": 7}


def test_a_fit_opens_with_its_soil_and_its_plot(command, simulate):
    command("fit", simulate("incremental"), "--starts", "1", "-o", "out")
    text, figures, summary = read_page("out")
    assert text.index("The fitted soil has Cc = ") < text.index("<figure") < text.index("<table")
    assert next(iter(figures)) == "Strain against stress"
    assert text.index("Compression index Cc") < text.index("<details") < text.index("Correlations")
    assert figures["Against time"][0]["data"][-1]["y"].count(None) == len(summary["tests"][0]["steps"]) - 1


@pytest.mark.parametrize("example", ["incremental", "crs-radial"])
def test_nothing_metric_is_left_in_us_units(command, example):
    Path("case.toml").write_text(command("example", example).stdout)
    command("run", "case.toml", "-o", "test")
    texts = [command("reduce", "test/history.csv", "--units", "us", "--svg", "-o", "out").stdout]
    for path in (*Path("out").glob("*.html"), *Path("out").glob("*.svg")):
        texts.append(re.sub(r"<(script|style)>.*?</\1>", "", path.read_text(), flags=re.S))
    assert len(texts) > 10 and all("ksf" in text for text in texts[:3])
    assert [unit for text in texts for unit in re.findall(r"[ (/](?:mm|kPa|MN|kJ|m/s|m²|m\))", text)] == []
