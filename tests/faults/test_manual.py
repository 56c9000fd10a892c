"""The manual names every column of every CSV file."""

import csv
import re
from pathlib import Path

import pytest

WORK = {
    "history": ("outputs", "run road.toml"),
    "strength": ("outputs", "run road.toml"),
    "points": ("outputs", "run warehouse.toml"),
    "differential": ("outputs", "run warehouse.toml"),
    "lines": ("outputs", "run warehouse.toml"),
    "grid": ("outputs", "run warehouse.toml"),
    "steps": ("reduce", "run incremental.toml", "reduce incremental/history.csv"),
    "reduced": ("reduce", "run crs.toml", "reduce crs/history.csv"),
    "fit": ("fit", "run crs.toml", "fit crs.toml crs/history.csv --free none"),
    "hypotheses": ("creep", "hypotheses creep.toml"),
    "curves": ("creep", "hypotheses creep.toml"),
    "thickness_curves": ("creep", "hypotheses creep.toml"),
    "profile": ("profile", "profile site.ags"),
    "sweep": ("studies", "sweep road.toml --vary layer.peat.b=0.27,0.29"),
}


@pytest.mark.parametrize("table", WORK)
def test_its_page_names_each_column(command, source, table):
    page, *lines = WORK[table]
    for name in ("road", "warehouse", "incremental", "crs", "creep"):
        Path(f"{name}.toml").write_text(command("example", name).stdout)
    Path("site.ags").write_text((source / "tests/faults/laboratory/hydraulic-cell.ags").read_text())
    for line in lines[:-1]:
        command(*line.split())
    command(*lines[-1].split(), "-o", "out")
    with open(f"out/{table}.csv") as file:
        numbered = r"^(date|layer|offset|point|probe|stage|time)\d+"
        columns = {re.sub(numbered, r"\1N", name) for name in next(csv.reader(file))}
    named = set(re.findall(r"`([^`\s]+)`", (source / "docs" / f"{page}.md").read_text()))
    assert len(columns) >= 4
    assert columns - named <= {"layer.peat.b"}
