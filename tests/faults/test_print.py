"""print.html as Chromium prints it, from synthetic tests."""

import os
import re
import shutil
import subprocess
from math import log10
from pathlib import Path

import pytest


def printed(folder="out"):
    """The text of each page, which must be A4 and have the number that it bears."""
    for tool in ("chromium", "pdftotext", "pdfinfo"):
        assert shutil.which(tool), f"{tool} is missing. Run scripts/install-packages test."
    page = Path(folder, "print.html").resolve()
    assert "<script" not in page.read_text()
    subprocess.run(
        ["chromium", "--headless", *(["--no-sandbox"] if os.geteuid() == 0 else []), "--disable-gpu", "--no-first-run",
         "--disable-background-networking", "--disable-component-update", f"--user-data-dir={Path.cwd() / 'profile'}",
         "--no-pdf-header-footer", "--print-to-pdf=print.pdf", page.as_uri()],
        check=True, capture_output=True)
    assert "(A4)" in subprocess.check_output(["pdfinfo", "print.pdf"], text=True)
    pages = subprocess.check_output(["pdftotext", "-layout", "print.pdf", "-"], text=True).split("\f")[:-1]
    assert len(pages) == page.read_text().count('<section class="sheet">')
    assert all(re.search(r"Checked by.*Page \d+ of \d+", text, re.S) for text in pages)
    return pages


def steps_on(text):
    """The number and the stress that begin each row of the table of steps."""
    rows = re.findall(r"^ *(\d+) +([\d.]+)\?? +-?[\d.]+ +\d\.\d{3} ", text, re.M)
    return [(int(n), float(stress)) for n, stress in rows]


def write_curve(stresses):
    """A soil with Cc = 0.5 beyond 100 kPa and Cr = 0.05."""
    rows = [f"{s},{2 - 0.05 * log10(s / 10) - 0.45 * max(0, log10(s / 100)):.5f}" for s in stresses]
    Path("curve.csv").write_text("\n".join(["stress (kPa),void ratio", *rows]))


def simulate(command, example):
    Path("case.toml").write_text(command("example", example).stdout)
    command("run", "case.toml", "-o", "run")
    return "run/history.csv"


def test_an_incremental_test_takes_two_pages_with_every_step_and_its_constructions(command):
    command("reduce", simulate(command, "incremental"), "-o", "out")
    pages = printed()
    assert len(pages) == 2
    text = "".join(pages)
    count = len(Path("out/steps.csv").read_text().splitlines()) - 1
    assert [n for n, _ in steps_on(text)] == list(range(1, count + 1))
    for words in ("Compression curve", "Preconsolidation", "Compressibility", "Coefficient of consolidation"):
        assert words in pages[0]
    assert all(f"Step {n}," in text for n in range(1, count + 1))


def test_a_long_test_runs_on_and_loses_no_step(command):
    stresses = list(range(10, 910, 6))
    write_curve(stresses)
    command("reduce", "curve.csv", "--void-ratio", "2.01", "-o", "out")
    pages = printed()
    assert len(pages) > 2
    assert steps_on("".join(pages)) == list(enumerate(stresses, 1))
    assert all(re.search(r"Step +Stress", text) for text in pages if steps_on(text))
    assert [re.search(r"Page (\d+) of (\d+)", text).groups() for text in pages] == [
        (str(n + 1), str(len(pages))) for n in range(len(pages))]


def test_a_users_words_stay_as_they_are_in_us_units(command):
    write_curve([12.5, 25, 50, 100, 200, 400, 800])
    project = "<b>5 m</b> &amp; a_{b}"
    command("reduce", "curve.csv", "--void-ratio", "2.01", "--project", project, "--units", "us", "-o", "out")
    text = "".join(printed())
    assert project in text
    assert "Stress (ksf)" in text and "(kPa)" not in text
    assert "both faces" not in text
    assert steps_on(text)[3][1] == pytest.approx(100 / 47.88026, rel=5e-3)


def test_a_crs_test_gives_its_soils_permeability_at_round_stresses(command):
    command("reduce", simulate(command, "crs"), "-o", "out")
    pages = printed()
    assert len(pages) <= 2
    rows = re.findall(r"^ *(\d+) +[\d.]+ +(\d\.\d{3}) .* ([\d.]+e-\d+)$", "".join(pages), re.M)
    assert len(rows) >= 4
    for _, void_ratio, k in rows:
        assert float(k) == pytest.approx(1.5e-9 * 10 ** ((float(void_ratio) - 2.5) / 1.2), rel=0.1)
