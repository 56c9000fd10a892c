"""Bad input, failed solves and Ctrl-C."""

import inspect
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import oedo
import pandas as pd
import pytest

CREEP = oedo.example("creep")
CRUSHED = {"stage.1.stress": "40 MPa"}
SLOW = {"solver.tolerance": 1e-8, "stage": [{"stress": ["300 kPa", "100 kPa"] * 20_000, "duration": "1 d"}]}


def test_an_input_error_carries_the_commands_message(command):
    Path("clay.toml").write_text(oedo.example("creep", text=True).replace("Cr = 0.09", "Cr = 1.5"))
    with pytest.raises(oedo.InputError) as caught:
        oedo.run("clay.toml")
    assert f"error: {caught.value}\n" == command("run", "clay.toml", status=2).stderr
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: oedo.run({**CREEP, "soil": {**CREEP["soil"], "Cr": 1.5}}), "case: soil.Cr = 1.5 must be below"),
        (lambda: oedo.run(CREEP, set={"soil.model": "log-linear"}), '(or add set={"soil.Calpha": None})'),
        (lambda: oedo.run(CREEP, set={"soil.Cc": np.nan}), "soil.Cc = nan is not a finite number"),
        (lambda: oedo.run(CREEP, set={"specimen.height": 20}), 'has no unit. Write "20 mm"'),
        (lambda: oedo.reduce({"Load (kN)": [1, 2, 3], "e": [1, 0.9, 0.8]}), "Add diameter=."),
        (lambda: oedo.reduce({"p": [1, 2], "e": [1, 0.9]}, void_ratio=-1), "void_ratio=-1 must be above 0"),
        (lambda: oedo.reduce({"p": [1, 2], "e": [1, 0.9]}, pick={"x": 1}), "See help(oedo.reduce)"),
        (lambda: oedo.reduce({"p": [1, 2, 3], "e": [1, np.inf, 0.8]}), 'row 2: "inf"'),
        (lambda: oedo.reduce({"p": [1, 2, 3], "e": [1, 0.9]}), "data['e'] has 2 rows, but 'p' has 3"),
        (lambda: oedo.reduce({"p": [], "e": []}), "data is empty"),
        (lambda: oedo.reduce([[1, 2], [3]]), "a row of equal length"),
        (lambda: oedo.reduce({"p": [1, 2], "e": [1, 0.9]}, units={"P": "MPa"}), "units names 'P'"),
        (lambda: oedo.reduce(pd.DataFrame(np.ones((3, 2)), columns=[2, 1])), "has numbers for names"),
        (lambda: oedo.reduce({"t": np.arange(4).astype("m8[m]")}, column={"time": ("t", "min")}), "their own unit"),
        (lambda: oedo.sweep(CREEP, cases={"soil.Cc": [0.6, None]}), "a row with no value"),
        (lambda: oedo.sweep(CREEP, vary={"specimen.height": ["19,5 mm"]}), "no comma"),
        (lambda: oedo.select_rate(oedo.example("embankment")), 'See oedo.example("crs")'),
        (lambda: oedo.sweep(CREEP), 'vary={"soil.Cc": "0.8,1.0,1.2"}, or cases= alone'),
    ],
)
def test_messages_are_in_pythons_words(call, message):
    with pytest.raises(oedo.InputError) as caught:
        call()
    assert message in str(caught.value) and "--" not in str(caught.value)


def test_what_a_result_says_is_in_pythons_words():
    result = oedo.reduce({"Stress (kPa)": [10, 20, 40, 80], "Strain (%)": [1, 2, 5, 9]})
    page = re.sub("<script.*?</script>", "", result.report.split("<body>")[1], flags=re.S)
    for text in (str(result), str(result.summary), page):
        assert "void_ratio=" in text and "--void" not in text and "⟦" not in text


def nonsense():
    loop = {}
    loop["loop"] = loop
    return [
        *(None, True, -1, 1e400, 10**400, np.nan, 1j, "", "\0", "\ud800", b"\xff", object(), print, (), [], {}, loop),
        *([[]], [1, [2]], [None], (1, "mm"), {1: 2}, {"a": None}, {"a": [[1], [2, 3]]}, {"a": object()}, {"a": 1}),
        *(np.array([]), np.array(1.0), np.zeros((2, 2, 2)), np.full((9, 3), np.nan), np.array([1j]), pd.DataFrame()),
        *(pd.Series([1.0]), pd.DataFrame({"t": [pd.NaT], "e": [pd.NA]}), np.ma.masked_all((3, 2)), range(10**30)),
    ]


@pytest.mark.filterwarnings("ignore::oedo.ResultWarning")
@pytest.mark.parametrize("name", ["run", "reduce", "fit", "sweep", "hypotheses", "select_rate", "verify"])
def test_nonsense_anywhere_is_an_input_error_or_harmless(command, name):
    function = getattr(oedo, name)
    curve = {"Stress (kPa)": [100, 200, 400], "Strain (%)": [0, 2, 9]}
    operands, keywords = {
        "reduce": ([curve], {}),
        "fit": ([CREEP, curve], {"free": []}),
        "sweep": ([CREEP], {"vary": {"soil.Cc": [1]}}),
        "hypotheses": ([CREEP], {"heights": "20 mm", "set": {"solver.tolerance": 0.01}}),
        "verify": (["wissa"], {}),
    }.get(name, ([CREEP], {}))
    for value in nonsense():
        if not (name == "verify" and isinstance(value, str) and not value):  # Every check begins with that.
            with pytest.raises(oedo.InputError):
                function(value, **keywords)
        for keyword, parameter in inspect.signature(function).parameters.items():
            if parameter.kind == parameter.KEYWORD_ONLY and value is not None:
                try:
                    assert isinstance(function(*operands, **{**keywords, keyword: value}), oedo.Result)
                except oedo.InputError as error:
                    assert str(error)


def test_a_failed_solve_returns_what_it_has_or_raises():
    with pytest.warns(oedo.ResultWarning, match="incomplete"):
        result = oedo.run(CREEP, set=CRUSHED)
    assert not result.complete and result.summary["status"] == "incomplete"
    assert "void ratio reached zero" in result.failure
    assert 0 < result.history["time_s"][-1] < 86400
    assert "This run is incomplete" in result.report
    with pytest.raises(oedo.SolveError, match="void ratio reached zero") as caught:
        oedo.run(CREEP, set=CRUSHED, strict=True)
    assert not caught.value.result.complete


def test_a_result_is_not_written_over_its_input(command):
    oedo.run(CREEP, output="out")
    with pytest.raises(oedo.InputError, match="is an input"):
        oedo.reduce("out/history.csv").write("out")


# Each would take minutes. The signal is sent by another thread, which can run only if the GIL is free.
@pytest.mark.parametrize(
    "call",
    [
        lambda: oedo.run(CREEP, set=SLOW),
        lambda: oedo.sweep(CREEP, set=SLOW, vary={"soil.Cc": [0.01, 0.9]}, jobs=2),
        lambda: oedo.hypotheses(CREEP, set=SLOW),
        lambda: oedo.fit(oedo.run(oedo.example("incremental")), starts=1000),
    ],
)
def test_ctrl_c_stops_the_work(call):
    timer = threading.Timer(0.7, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            call()
    finally:
        timer.cancel()
    assert oedo.run(CREEP).complete


def test_progress_is_told_and_its_exception_stops_the_work():
    def enough(fraction, what):
        raise LookupError(fraction, what)

    with pytest.raises(LookupError) as caught:
        oedo.run(CREEP, set=SLOW, progress=enough)
    assert 0 <= caught.value.args[0] < 1 and " of 40000" in caught.value.args[1]


def test_python_ends_cleanly_while_a_daemon_thread_is_solving():
    script = """
import oedo, threading, time
def work(case=oedo.example("creep")):
    while True:
        oedo.run(case)
threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
