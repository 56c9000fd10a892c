"""The tables of docs/papers.md are those that benchmarks/papers prints."""

import re
import subprocess
import sys

import pytest
from conftest import PROGRAM, SOURCE

NUMBER = re.compile(r"[-+]?\d+(?:\.(\d+))?(?:e([-+]\d+))?")
PAPERS = sorted(path.parent.name for path in (SOURCE / "benchmarks" / "papers").glob("*/compare.py"))


def table(text):
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in text.splitlines() if line.startswith("|")]


def last_digit(number):
    return 10.0**(int(number[2] or 0) - len(number[1] or ""))


def alike(written, computed):
    """Another machine may round the last digit the other way."""
    return NUMBER.sub("#", written) == NUMBER.sub("#", computed) and all(
        abs(float(ours[0]) - float(theirs[0])) < 1.5 * last_digit(theirs)
        for ours, theirs in zip(NUMBER.finditer(written), NUMBER.finditer(computed)))


def test_a_figure_may_differ_only_by_its_rounding():
    assert alike("0.93, 6.5e-09 m/s", "0.94, 6.4e-09 m/s")
    assert not any(alike("0.93, 6.5e-09", other) for other in ["0.95, 6.5e-09", "0.93, 6.5e-08", "0.93"])


@pytest.mark.parametrize("paper", PAPERS)
def test_the_page_has_the_table_that_the_program_gives(paper):
    done = subprocess.run([sys.executable, SOURCE / "benchmarks" / "papers" / "reproduce.py", paper, "--oedo", PROGRAM],
                          capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    title = done.stdout.splitlines()[0].removeprefix("## ")
    sections = (SOURCE / "docs" / "papers.md").read_text(encoding="utf-8").split("\n## ")
    [page] = [table(section) for section in sections if section.startswith(title)]
    printed = table(done.stdout)
    assert len(page) == len(printed)
    for written, computed in zip(page, printed):
        assert all(map(alike, written, computed)), f"{written} is now {computed}"
        assert (written[1], written[3:]) == (computed[1], computed[3:])
