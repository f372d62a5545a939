"""Times one coupling coefficient from C, beside GSL and wigxjpf. `benches/peers coupling` runs this.

Python only draws the symbols and starts the loops of coupling_loops.c. The arguments are that file
as a shared library, and ours.
"""

import ctypes
import ctypes.util
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
import pywigxjpf
import pywigxjpf_ffi
from coupling import SIZES, draw
from job import Array, print_row
from rotation_grid import fastest

LOOPS, OURS = (ctypes.CDLL(path) for path in sys.argv[1:])
WIGXJPF = ctypes.CDLL(pywigxjpf_ffi.__file__)
ctypes.CDLL(ctypes.util.find_library("gslcblas"), ctypes.RTLD_GLOBAL)
GSL = ctypes.CDLL(ctypes.util.find_library("gsl"))
OUR_NAMES = {"3j": "wigner_three_j", "6j": "wigner_six_j", "9j": "wigner_nine_j"}


def looped(whose: str, symbol: Any, twice: Array) -> Callable[[], Array]:
    rows = np.ascontiguousarray(twice.T, np.intc)

    def call() -> Array:
        out = np.full(len(rows), np.nan)
        LOOPS[f"loop_{whose}_{len(twice)}"](symbol, rows.ctypes, len(rows), out.ctypes)
        return out

    return call


def error(found: Array, right: Array) -> str:
    """The largest relative one among normal numbers, and the share that is refused or not finite."""
    is_normal, has_failed = abs(right) > 1e-300, ~np.isfinite(found)
    compared = is_normal & ~has_failed
    worst = f"{abs(found[compared] / right[compared] - 1).max():.0e}" if compared.any() else "none"
    return f"{worst}; {has_failed.mean():.0%} fail" if has_failed.any() else worst


def race(name: str, most: int, count: int) -> None:
    twice = draw(name, most, count)
    ours = looped("ours", OURS[OUR_NAMES[name]], twice)
    peers = [
        looped("theirs", symbol, twice) for symbol in (WIGXJPF[f"wig{name}j"], GSL[f"gsl_sf_coupling_{name}"])
    ]
    own, *others = fastest(ours, *peers)
    for label, time, peer in zip(("wigxjpf", "GSL"), others, peers, strict=True):
        errors = f"theirs, relative: {error(peer(), ours())}"
        print_row(f"one {name} from C, j up to {most}", own / count, label, time / own, errors)


if __name__ == "__main__":
    pywigxjpf.wig_table_init(2000, 9)
    pywigxjpf.wig_temp_init(2000)
    GSL.gsl_set_error_handler_off()
    for name, sizes in SIZES.items():
        for most, count in sizes[:2]:
            race(name, most, count)
