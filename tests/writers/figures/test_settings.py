import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest

import lifebatch
from lifebatch.analyses.result import findings_of
from lifebatch.writers.figures.canvas import picture
from lifebatch.writers.figures.settings import our_settings
from tests.support import ONE_OF_EACH

THEIRS = {
    "font.size": 22.0,
    "font.family": ["serif"],
    "text.usetex": True,
    "axes.grid": True,
    "axes.unicode_minus": False,
    "savefig.bbox": "tight",
    "savefig.facecolor": "pink",
    "svg.fonttype": "none",
    "svg.hashsalt": None,
    "pdf.fonttype": 3,
}


def test_threads_draw_the_same_bytes_and_the_caller_sees_nothing_change():
    findings = findings_of(lifebatch.life(ONE_OF_EACH["life"]))
    expected = {kind: picture(findings, kind) for kind in ("png", "svg", "pdf")}
    interval = sys.getswitchinterval()
    with matplotlib.rc_context(THEIRS), ThreadPoolExecutor(4) as pool:
        filters = list(warnings.filters)
        sys.setswitchinterval(1e-4)
        try:
            jobs = [(kind, pool.submit(picture, findings, kind)) for kind in list(expected) * 2]
            while not all(job.done() for _, job in jobs):
                assert {name: matplotlib.rcParams[name] for name in THEIRS} == THEIRS
                assert warnings.filters == filters
                threading.Event().wait(0.001)
        finally:
            sys.setswitchinterval(interval)
        assert all(job.result() == expected[kind] for kind, job in jobs)


def test_what_another_thread_sets_meanwhile_is_kept_and_not_drawn_with():
    with matplotlib.rc_context(), ThreadPoolExecutor(1) as pool:
        with our_settings():
            pool.submit(matplotlib.rcParams.__setitem__, "font.size", 30).result()
            assert matplotlib.rcParams["font.size"] == 9
        assert matplotlib.rcParams["font.size"] == 30


def test_a_failure_leaves_nothing_behind():
    with pytest.raises(ZeroDivisionError), our_settings():
        raise ZeroDivisionError
    assert "_get" not in vars(matplotlib.rcParams)
