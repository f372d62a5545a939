"""Threads that keep to their limit and out of each other's way, and errors that say where."""

import os
import subprocess
import sys
from pathlib import Path
from textwrap import dedent

import numpy as np
import pytest
import wigner_rs as w
from numpy.testing import assert_array_equal
from support import close


def run(script, **environment):
    command = [sys.executable, "-c", "import numpy as np, wigner_rs as w\n" + dedent(script)]
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="it reads the threads' times from /proc")
@pytest.mark.parametrize(
    "call",
    [
        "w.small_d(3000, np.arange(8)[:, None], 0, np.full(300_000, 1.0), threads=4)",
        "w.big_d(3000, np.arange(8)[:, None], 0, 1, np.full(200_000, 1.0), 1, threads=4)",
        "w.small_d_range(10**7, 0, 0, np.ones(7), threads=4)",
    ],
)
def test_no_more_threads_work_than_were_allowed(call):
    """The kernel counts in hundredths of a second, so each thread needs work for many of those."""
    script = f"""
        import os, pathlib
        {call}
        others = [task for task in pathlib.Path("/proc/self/task").iterdir() if task.name != str(os.getpid())]
        print(*(sum(map(int, (task / "stat").read_text().rsplit(")")[-1].split()[11:13])) for task in others))
    """
    ticks = np.array(run(script, RAYON_NUM_THREADS="16", OPENBLAS_NUM_THREADS="1").split(), int)
    assert len(ticks) >= 16
    assert 2 <= (ticks > ticks.max() / 5).sum() <= 4


def test_a_short_call_and_ctrl_c_do_not_wait_for_another_threads_call():
    """The other call would take hours, and has not ended when these have."""
    script = """
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)

        def endless(out):
            w.small_d(10**7, 0, 0, np.ones(len(out)), out=out)

        def when_started(out, action):
            while np.isnan(out[0]):
                pass
            action()

        other, own = np.full((2, 10**7), np.nan)
        threading.Thread(target=endless, args=[other], daemon=True).start()
        when_started(other, lambda: w.small_d_matrix(1000, 1.0))
        interrupt = lambda: os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=when_started, args=[own, interrupt], daemon=True).start()
        try:
            endless(own)
        except KeyboardInterrupt:
            print(np.isnan(other[-1]), np.isnan(own[-1]))
    """
    assert run(script).split() == ["True", "True"]


def test_a_daemon_thread_in_a_call_is_silent_at_exit():
    """A slow destructor holds the interpreter in its shutdown, where asking for signals used to panic."""
    script = """
        import sys, threading, time
        out = np.full(10**6, np.nan)
        threading.Thread(target=lambda: w.small_d(10**6, 0, 0, np.ones(10**6), out=out), daemon=True).start()
        while np.isnan(out[0]):
            pass

        class Slow:
            def __del__(self, sleep=time.sleep):
                sleep(0.3)

        sys.slow = Slow()
    """
    assert run(script) == ""


@pytest.mark.parametrize(
    "call",
    [
        "w.small_d_series(np.ones(10**7), 0, 0, np.ones(10**6))",
        "w.small_d_moments(np.ones(10**6), 10**7, 0, 0, np.ones(10**6))",
        "w.TriaxialProjector(500, 500).project(np.ones(501), np.arange(501) * 1001)",
        "w.SphereGrid((10**5, 1), 'midpoints').synthesis(w.Layout.healpy(4000), np.ones(4001 * 2001))",
        "w.Layout.healpy(600).fit(np.ones(400_000), np.random.default_rng(0).normal(size=(400_000, 3)))",
        "w.big_d_moments(1, 400, w.Rotation.from_euler(0, np.linspace(0, 3, 20_000), 0), k_max=200)",
    ],
)
def test_long_sums_answer_ctrl_c(call):
    script = f"""
        import signal
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.alarm(1)
        try:
            {call}
        except KeyboardInterrupt:
            print("stopped")
    """
    assert run(script) == "stopped\n"


def test_a_bad_element_is_refused_with_its_index():
    angles, grid = np.ones(500_000), np.ones((4, 5))
    angles[123_456] = grid[2, 3] = np.nan
    for call, message in [
        (lambda: w.small_d(1, 0, 0, angles), "theta = NaN.*index 123456"),
        (lambda: w.small_d_range(1, 0, 0, angles), "index 123456"),
        (lambda: w.small_d_matrix(1, grid), r"index \[2, 3\]"),
        (lambda: w.big_d_matrix(1, 0, 0, grid), r"psi = NaN.*index \[2, 3\]"),
        (lambda: w.rotate(grid, 1, 2, 3), r"coefficient = NaN.*index \[2, 3\]"),
        (lambda: w.rotate_real_harmonics(angles.reshape(-1, 4), 1, 2, 3), r"index \[30864, 0\]"),
        (lambda: w.rotate_real_harmonics(np.full((999, 4), 1e32, "f4"), 1, 2, 3), "too large"),
        (lambda: w.small_d([2, 2, 1], 2, 0, 1.0), "m = 2.*index 2"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()


def test_values_outside_the_matrix_are_zero_on_request():
    for method in ("jacobi", "wigner"):
        d = w.small_d([0.5, 1.5], 1.5, 0.5, 1.0, method=method, zero_outside=True)
        close(d, [0, -0.639525], 1e-6)
    assert_array_equal(w.big_d([0, 200], 0, 201, 1, 2, 3, zero_outside=True), [0, 0])
    assert w.small_d(1, 2, 0, 1.0, zero_outside=True) == 0
    with pytest.raises(ValueError, match="k = 1/2"):
        w.small_d(1, 2, 0.5, 1.0, zero_outside=True)


def test_mixed_quantum_numbers_match_their_rounded_values():
    rng = np.random.default_rng(1)
    j = rng.integers(129, size=50_000) / 2
    m, k = rng.integers(2 * j + 1, size=(2, len(j))) - j
    theta = rng.uniform(-7, 7, len(j))
    close(w.small_d(j, m, k, theta), w.small_d(j, m, k, theta, rounded=True), 2.2e-15)


def output_of(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_long_call_on_one_thread_starts_only_one():
    script = """
import os, numpy, wigner_rs
before = len(os.listdir("/proc/self/task"))
wigner_rs.rotate(numpy.ones(20_001), 0.3, 1.1, 0.7, threads=1)
print(len(os.listdir("/proc/self/task")) - before)
"""
    assert output_of(script) == "1\n"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems ignore the cap")
def test_a_huge_layout_under_a_memory_cap_does_not_abort():
    script = """
import resource, wigner_rs
resource.setrlimit(resource.RLIMIT_AS, (2**32, 2**32))
print(wigner_rs.Layout.geomagnetic(10**5).shape)
"""
    assert output_of(script) == "(10000200000,)\n"


def test_threads_that_jax_started_do_not_flush_small_numbers():
    """XLA flushes subnormal numbers in its callbacks, and a thread started there inherits that."""
    script = """
        import jax, wigner_rs.jax
        layout, turn = w.Layout.real_harmonics(3), w.Rotation.from_euler(0.3, 1.1, 0.7)
        data = np.random.default_rng(1).normal(size=(200_000, 16)).astype("f4")
        small = data * np.float32(1e-37)
        before = layout.rotate(small, turn, threads=1)
        # Only a degree above 12 takes a callback.
        high, rows = w.Layout.real_harmonics(15), data.reshape(-1, 256)
        jax.jit(lambda x: wigner_rs.jax.rotate(high, x, turn.to_matrix()))(rows).block_until_ready()
        print(np.array_equal(layout.rotate(small, turn), before))
        print(abs(before.astype(float) * 1e37 - data @ layout.matrix(turn).T).max() < 1e-5)
    """
    assert run(script).split() == ["True", "True"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
def test_a_fork_during_the_first_large_coupling_call_leaves_the_child_working():
    """That call makes a table for tens of milliseconds. The forks are spread over all of that time."""
    script = """
        import os, signal, threading, warnings
        warnings.simplefilter("ignore", DeprecationWarning)
        j = 500_000
        thread = threading.Thread(target=w.three_j, args=[(j, j, 0), (0, 0, 0)])
        thread.start()
        children = []
        while not children or thread.is_alive() and len(children) < 20:
            children.append(os.fork())
            if children[-1] == 0:
                signal.alarm(30)
                os._exit(int(not abs(w.three_j((j, j, 0), (0, 0, 0)) * (2 * j + 1) ** 0.5 - 1) < 1e-13))
            thread.join(0.003)
        print({os.waitpid(child, 0)[1] for child in children})
    """
    assert run(script) == "{0}\n"


@pytest.mark.parametrize(
    "call",
    [
        "_native.couple(_coupling._NINE_J, [*map(float, SLOW)], out[:1], None, False, 1)",
        "_native.clebsch_gordan_array([250, 250, 250], out.reshape(501, 501, 501))",
    ],
)
def test_ctrl_c_ends_coupling_before_its_last_value(call):
    """Python would raise after a call that ran to its end too, so this looks at what was written."""
    script = f"""
        import signal
        from wigner_rs import _coupling, _native
        SLOW = 775, 2818, 3050, 1133, 1373, 2491, 1645, 4012, 3702
        out = np.empty(501**3)
        last = 0 if "NINE_J" in "{call}" else -1
        out[last] = np.nan
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.01)
        try:
            {call}
        except KeyboardInterrupt:
            print(np.isnan(out[last]))
    """
    assert run(script) == "True\n"
