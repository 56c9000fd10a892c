"""What a report says and draws must not mislead. All readings are synthetic."""

import json
import re
from pathlib import Path

import pytest

STAGES = """
[[stage]]
stress = "50 kPa"
duration = "24 h"
"""


def plots(folder="out"):
    page = Path(folder, "report.html").read_text().partition("<footer>")[0]
    return sum(map(json.loads, re.findall(r'application/json">(.*?)</script>', page)), [])


def said(done):
    return " ".join((done.stdout + done.stderr).split())


def test_stages_too_short_for_a_height_are_warned_of_and_one_step_replaces_them(command, source):
    creep = source / "input/creep.toml"
    Path("unloads.toml").write_text(creep.read_text() + STAGES)
    words = ("--heights", "20 mm,10 m", "--set", "solver.tolerance=1e-2", "-o")
    warned = said(command("hypotheses", "unloads.toml", *words, "staged"))
    assert "At a height of 10 m, stages before the last end long before" in warned and "--one-step" in warned
    assert "long before" not in said(command("hypotheses", "unloads.toml", "--one-step", *words, "one"))
    command("hypotheses", creep, *words, "plain")
    assert Path("one/hypotheses.csv").read_text() == Path("plain/hypotheses.csv").read_text()


def test_one_step_needs_a_stress(command, source):
    done = command("hypotheses", source / "input/creep.toml", "--one-step", "--set", "stage.1.stress=50 kPa", status=2)
    assert "names a stress above the initial one" in said(done)


@pytest.mark.parametrize("rebound, is_recompression", [(0.495, True), (0.478, False)])
def test_a_line_whose_strain_springs_back_may_be_recompression(command, rebound, is_recompression):
    Path("a.csv").write_text(f"Stress (kPa),Void ratio\n100,0.49\n200,0.48\n400,0.47\n1,{rebound}\n")
    text = said(command("reduce", "a.csv", "--void-ratio", "0.5", "-o", "out"))
    assert ("may be recompression" in text) == is_recompression
    assert ("taken as virgin" in text) != is_recompression


def test_a_test_with_no_height_is_not_said_to_lack_its_unloading(command):
    rows = [f"{time},{stress},{start + change * time / (time + 5):.4f}"
            for stress, start, change in [(50, 0, 0.3), (100, 0.3, 0.5), (200, 0.8, 0.6), (50, 1.4, -0.1)]
            for time in (0, 0.25, 1, 2, 4, 8, 15, 30, 60, 240, 1440)]
    Path("a.csv").write_text("\n".join(["Time (min),Stress (kPa),Settlement (mm)", *rows]))
    text = said(command("reduce", "a.csv", "-o", "out"))
    assert "no unloading" not in text and "needs both stress and strain" in text
    assert "Cr, Cα and Ck" in text


def test_reloading_keeps_its_colour_in_a_plot_without_unloading(command):
    colours = set()
    for unloaded in (1.65, 1.55):  # The second moves against its load, and is drawn as in doubt.
        Path("a.csv").write_text(f"Stress (kPa),Void ratio\n20,2\n40,1.9\n160,1.6\n40,{unloaded}\n120,1.5\n")
        command("reduce", "a.csv", "--void-ratio", "2.05", "-o", unloaded)
        colours |= {trace["marker"]["color"] for plot in plots(str(unloaded)) for trace in plot["data"]
                    if trace.get("name") == "Reloading"}
    assert len(colours) == 1


def test_the_crest_is_drawn_as_wide_as_it_is_said_to_be(command, source):
    text = said(command("run", source / "input/road.toml", "--set", "solver.tolerance=1e-2", "-o", "out"))
    width = float(re.search(r"and ([\d.]+) m wide", text)[1])
    crest = next(trace for plot in plots() for trace in plot["data"] if trace.get("name", "").startswith("Crest then"))
    assert crest["x"] == pytest.approx([-width / 2, width / 2], abs=0.05)
