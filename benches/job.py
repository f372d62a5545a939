"""A job on which wigner_rs meets its peers.

A contender is a function of an angle that allocates its result. Whatever a peer can set up without
the angle is done outside its time.
"""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import wigner_rs as w
from numpy.typing import NDArray

PHI, PSI = 0.3, 0.7
#: The threads that each side has in the jobs on maps and on samples.
THREADS = int(os.environ.get("BENCH_THREADS", "1"))
Array = NDArray[Any]
Call = Callable[[float], Any]


def joined(result: Any) -> Array:
    is_list = isinstance(result, list | tuple)
    return np.concatenate([part.ravel() for part in result]) if is_list else np.ravel(result)


def conjugated(result: Any) -> Array:
    return joined(result).conj()


@dataclass
class Contender:
    name: str
    call: Call
    #: Puts a result into our convention, as one flat array. It is not timed.
    translate: Callable[[Any], Array] = joined
    #: What is checked in place of `call`, if that is spared work which depends on the angle.
    checked: Call | None = None


@dataclass
class Job:
    name: str
    ours: Call
    peers: list[Contender]
    #: The right values, and where in the flat result they belong. None checks only the agreement.
    exact: Callable[[float], tuple[Array, Any]] | None
    #: Results further apart than this are not the same job.
    agreement: float = 1e-9
    #: Work that no method can avoid.
    limit: Contender | None = None
    #: Whether it ignores the angle.
    is_fixed: bool = False


def everywhere(call: Call) -> Callable[[float], tuple[Array, Any]]:
    return lambda theta: (joined(call(theta)), slice(None))


def top_degree(alm: Array, lmax: int, theta: float) -> tuple[Array, Array]:
    """The rotated a_lm at l_max, from the explicit D."""
    m = np.arange(lmax + 1)
    places = m * (2 * lmax + 1 - m) // 2 + lmax
    state = np.concatenate([(alm[places].conj() * (-1.0) ** m)[:0:-1], alm[places]])
    return (w.big_d_matrix(lmax, PHI, theta, PSI, rounded=True)[lmax:] * state).sum(axis=1), places


def print_row(name: str, seconds: float, peer: str, ratio: float, errors: str = "") -> None:
    """A row of the table in docs/performance.md. The ratio is the peer's time over ours."""
    units = [(1e-9, "ns"), (1e-6, "µs"), (1e-3, "ms"), (1.0, "s")]
    size, unit = next((each for each in units if seconds < 999 * each[0]), units[-1])
    print(f"| {name} | {seconds / size:.3g} {unit} | {peer} | {ratio:.2f}x | {errors} |", flush=True)
