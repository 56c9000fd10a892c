"""Real files, which belong to others."""

import pytest
from lab_files import cv
from pytest import approx


@pytest.mark.parametrize("pattern, specimens, increments", [
    ("ags3/41546*", 1, 11), ("ags3/5381*", 12, 108), ("ags3/F11661*", 2, 14), ("ags4/*Portadown*", 20, 100),
    ("ags4/309B*", 6, 54), ("ags4/A112794*", 2, 10)])
def test_real_ags_files_give_every_increment(reduce_all, real, pattern, specimens, increments):
    tests = reduce_all(real(pattern))
    assert (len({test["name"] for test in tests}), sum(len(test["steps"]) for test in tests)) == (specimens, increments)


@pytest.mark.parametrize("name, steps, strains", [("380390", 7, [34.18, 53.28, 50.04]), ("377186", 5, [17.55, 35.27])])
def test_real_bro_files_end_at_their_last_strains(reduce_all, real, name, steps, strains):
    tests = reduce_all(real(f"bro/*{name}.xml"))
    assert sorted((len(test["steps"]), 100 * test["steps"][-1]["strain"]) for test in tests) == [
        (steps, approx(strain)) for strain in sorted(strains)]


def test_real_tables_give_what_their_authors_found(command, reduce, real):
    assert 5 < cv(reduce(real("tables/oedometerdata.csv"), "--height", "18 mm")) < 8
    assert 0.2 < reduce(real("tables/testData.csv"))["Cc"] < 0.25
    assert "triaxial" in command("reduce", real("tables/*.gds"), status=2).stderr
