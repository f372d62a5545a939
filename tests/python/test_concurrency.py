"""Threads, worker processes, the GIL and Ctrl-C."""

import multiprocessing
import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import wigner_rs as w
from numpy.testing import assert_array_equal


def threaded_work(theta, threads=None):
    m = np.arange(-70, 71)
    parts = [
        w.small_d_matrix(600, theta, threads=threads),
        w.small_d_matrix(5, theta, threads=threads),
        w.small_d(70, m[:, None], m, theta, threads=threads),
        w.small_d_range(2000, 1, 0, np.full(50, theta), threads=threads),
    ]
    return np.concatenate([part.ravel() for part in parts])


def test_python_threads_get_what_one_thread_does():
    angles = np.linspace(0.1, 3, 12)
    with ThreadPoolExecutor(4) as pool:
        for theta, found in zip(angles, pool.map(threaded_work, angles), strict=True):
            assert_array_equal(found, threaded_work(theta, threads=1))


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_worker_processes_work_after_the_parent_has_used_its_threads(start):
    expected = threaded_work(1.1)
    with multiprocessing.get_context(start).Pool(2) as pool:
        for found in pool.map_async(threaded_work, [1.1, 1.1]).get(timeout=300):
            assert_array_equal(found, expected)


@pytest.mark.parametrize("threads", [1, None])
def test_another_thread_runs_during_a_call_and_ctrl_c_ends_it(threads):
    """The other thread sends the signal only once it has seen the call half done."""
    out, angles = np.full(200_000, np.nan), np.full(200_000, 1.0)

    def interrupt():
        while np.isnan(out[0]):
            pass
        os.kill(os.getpid(), signal.SIGINT)

    if sys.platform == "win32":
        pytest.skip("os.kill cannot send Ctrl-C there")
    # A shell starts background jobs with Ctrl-C ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        w.small_d(10**6, 0, 0, angles, out=out, threads=threads)
    signal.signal(signal.SIGINT, before)
    assert np.isnan(out[-1])
    assert w.small_d_matrix(600, 0.0)[0, 0] == 1
