"""What must always hold under Hypothesis A, on 200 synthetic sites. The rules are in benchmarks/hypothesis_a.py."""

import importlib

import pytest
from conftest import PROGRAM, SOURCE


@pytest.mark.parametrize("seed", range(1000, 1200))
def test_no_rule_is_broken_by_more_than_the_tolerance(monkeypatch, seed):
    monkeypatch.syspath_prepend(SOURCE / "benchmarks")
    broken = importlib.import_module("hypothesis_a").broken_by(str(PROGRAM), seed)
    assert len(broken) >= 4
    assert {rule: tolerances for rule, tolerances in broken.items() if not tolerances <= 1} == {}
