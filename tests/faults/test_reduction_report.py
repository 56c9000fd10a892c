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
    for plot, method in zip(figures["Preconsolidation pressure"], ["casagrande", "pacheco_silva", "butterfield", "becker"]):
        assert handles(plot)
        _, _, again = reduce(data, "--pick", "replay=none", *picks([plot]))
        found = [summary["tests"][0]["preconsolidation_kPa"][method] for summary in (first, again)]
        assert found[1] == pytest.approx(found[0], rel=1e-6)
    _, _, again = reduce(data, "--pick", "replay=none", *picks(figures["Compression curve"][:1]))
    assert again["tests"][0]["Cc"] == pytest.approx(first["tests"][0]["Cc"], rel=1e-6)


def test_a_handle_stands_where_it_was_picked(simulate, reduce):
    _, figures, _ = reduce(simulate("incremental"), "--pick", "replay=none", "--pick", "step.1.tangent=90 s")
    assert {handle["name"]: handle["x"] for handle in handles(figures["Log time"][0])}["step.1.tangent"] == [1.5]
