"""Threads, signals, progress and warnings."""

import os
import pty
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import mchmc
from support import GROUP_DATA, GROUPS, python_command, run_python, unit_normal

ENDLESS = {"dim": 50, "steps": 10**9, "draws": 0}


class EnoughError(Exception):
    pass


def test_other_threads_run_meanwhile():
    """It needs 1,000 turns. With the GIL held it would get one at each of 100 callbacks."""
    has_begun = threading.Event()

    def interrupt_later():
        has_begun.wait()
        for _ in range(1000):
            threading.Event().wait(1e-4)
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt_later).start()
    with pytest.raises(KeyboardInterrupt):
        mchmc.sample("icg", max_seconds=10, on_progress=lambda _: has_begun.set(), **ENDLESS)


def test_runs_in_several_threads_do_not_meet():
    model = mchmc.compile(GROUPS)

    def draws_of(seed):
        return model.sample(GROUP_DATA, seed=seed)["y_rep"]

    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(draws_of, range(8))), list(map(draws_of, range(8))))


def test_a_forked_child_can_sample():
    run_python("""
        import multiprocessing, mchmc
        def mean(seed):
            return mchmc.sample("icg", seed=seed, threads=2)["eigen"].mean()
        expected = [mean(1), mean(2)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            assert pool.map_async(mean, [1, 2]).get(timeout=60) == expected""")


def test_ctrl_c_within_a_function_leaves_a_run_that_resumes_to_the_same_bits():
    whole = mchmc.sample(mchmc.from_function(unit_normal, 3), steps=400)
    calls = iter(range(whole.summary["gradients_per_chain"]["warmup"] + 400))
    later_calls = []

    def interrupted(x):
        if next(calls, None) is None:
            later_calls.append(None)
            if len(later_calls) == 1:
                signal.raise_signal(signal.SIGINT)
        return unit_normal(x)

    with pytest.raises(KeyboardInterrupt, match="can be resumed") as caught:
        mchmc.sample(mchmc.from_function(interrupted, 3), steps=400, out="run")
    assert len(later_calls) < 20
    assert 0 < caught.value.fit.summary["steps"] < 400
    assert np.array_equal(mchmc.resume("run", mchmc.from_function(unit_normal, 3))["x"], whole["x"])
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)


def test_a_second_ctrl_c_does_not_wait():
    def stuck(x):
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)
        raise AssertionError("it should have been interrupted")

    with pytest.raises(KeyboardInterrupt):
        mchmc.sample(mchmc.from_function(stuck, 2))


def test_a_handler_of_the_program_decides():
    def handler(*_):
        raise EnoughError

    usual = signal.signal(signal.SIGINT, handler)
    try:
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        with pytest.raises(EnoughError):
            mchmc.sample("icg", max_seconds=60, **ENDLESS)
    finally:
        signal.signal(signal.SIGINT, usual)


def test_an_exception_of_the_listener_stops_the_run_cleanly():
    heard = []

    def listener(progress):
        heard.append(progress)
        if progress.phase == "sampling":
            raise EnoughError

    with pytest.raises(EnoughError) as caught:
        mchmc.sample("icg", out="run", on_progress=listener, **ENDLESS)
    assert caught.traceback[-1].name == "listener"
    assert heard[0].phase == "warm-up" and heard[-1].total_steps == ENDLESS["steps"]
    assert Path("run/summary.json").exists()


def test_a_warning_is_pythons_at_the_callers_line():
    with pytest.warns(mchmc.SamplingWarning) as caught:
        fit = mchmc.sample("rosenbrock", warmup=20, steps=20)
    assert [each.message.code for each in caught] == [it["code"] for it in fit.summary["warnings"]]
    assert caught[0].filename == __file__
    assert "--" not in str(caught[0].message) and str(caught[0].message) in repr(fit)
    with pytest.raises(mchmc.RunError) as error:
        mchmc.sample("rosenbrock", warmup=20, steps=20, strict=True)
    assert error.value.fit.summary["parameters"] == fit.summary["parameters"]


def test_the_clock_gives_the_fit_so_far_with_a_warning():
    with pytest.warns(mchmc.SamplingWarning):
        fit = mchmc.sample("gaussian", chains=8, warmup=0, max_seconds=0.5, **ENDLESS)
    assert 0 < fit.summary["steps"] < ENDLESS["steps"]


@pytest.mark.parametrize("quiet", [False, True])
def test_a_terminal_shows_the_progress(quiet):
    screen, terminal = pty.openpty()
    code = f"import mchmc, sys; mchmc.sample('icg', quiet={quiet}); sys.stderr.write('done')"
    subprocess.run(python_command(code), stderr=terminal, env=os.environ | {"TERM": "xterm"})
    shown = os.read(screen, 1 << 16).decode()
    if quiet:
        assert shown == "done"
    else:
        assert "\r\033[Ksampling: step" in shown and shown.endswith("\r\033[Kdone")


def test_a_quick_run_leaves_nothing_in_a_log():
    done = run_python("import mchmc; mchmc.sample('gaussian', dim=2)")
    assert done.stdout + done.stderr == ""


def test_a_notebook_shows_the_progress():
    nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")
    code = "import mchmc, time\nfit = mchmc.sample('icg', on_progress=lambda _: time.sleep(0.3))"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    messages = []

    class Client(nbclient.NotebookClient):
        def process_message(self, message, *rest):
            messages.append(message["content"].get("data", {}).get("text/plain", ""))
            return super().process_message(message, *rest)

    Client(notebook).execute()
    assert any(text.startswith("sampling: step") for text in messages)
    assert len(notebook.cells[0].outputs) == 1
