"""Sites against other programs. D-Settlement 23.2's figures are from the test data of Deltares/GEOLib (MIT)."""

import csv

import pytest


def test_the_embankment_on_peat_ends_where_d_settlement_does(command, source):
    command("run", source / "benchmarks" / "verification" / "peat-embankment.toml", "-o", "out")
    with open("out/history.csv") as file:
        found = {round(float(row["time_s"]) / 86400): float(row["settlement_m"]) for row in csv.DictReader(file)}
    assert [found[1000], found[10000]] == pytest.approx([3.576, 3.722], rel=0.05)


def test_checks_of_sites_pass_and_a_rough_solution_misses(command):
    names = ["stress-", "drained-bed", "lowered-head", "submerging", "bare-surface", "gibson", "slurry"]
    assert "22 of 22 checks passed" in command("verify", *names).stdout
    assert "MISS" in command("verify", "lowered-head", "--tolerance", "0.1", status=1).stdout
