"""The committed Fortran source is what its templates give."""

import subprocess
import sys
from pathlib import Path

FORTRAN = Path(__file__).parents[2] / "crates/wigner-c/fortran"


def test_the_fortran_source_is_current(tmp_path):
    subprocess.run([sys.executable, FORTRAN / "generate", tmp_path], check=True)
    committed = {path.name: path.read_text() for path in FORTRAN.glob("*.f90") if path.stem != "module"}
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == committed
