"""Wigner rotation matrices, fast and accurate, for integer and half-integer j.

``D[m, k] = exp(-i m phi) d[m, k](theta) exp(-i k psi)``: active z-y-z rotations with
Condon-Shortley phases. Rows m and columns k ascend from -j, a state rotates as ``D @ a``, and
angles are in radians. Quantum numbers may be int, float or Fraction.

Functions share these keywords, where they make sense:

dtype
    float64 (the default) or float32; D has the matching complex type. As in NumPy, the inputs
    are rounded to it first; but the angles that rotate data never are.
rounded
    Results within one unit in the last place, at about three times the cost.
out
    A writable C-contiguous array of the result's shape and dtype. It is filled or refused.
spin
    The spin weight of a function on the sphere, as in `spin_weighted_harmonics`. It needs a complex layout.
tolerance
    The relative error that you accept, in the mean square. None gives all that the type allows.
threads
    The most threads to use; None allows all. It never changes a result.

>>> import wigner_rs
>>> wigner_rs.big_d_matrix(40.5, 0.3, 1.1, 0.7).shape
(82, 82)
"""

from ._coupling import (
    clebsch_gordan,
    clebsch_gordan_array,
    gaunt,
    nine_j,
    six_j,
    six_j_range,
    three_j,
    three_j_range,
)
from ._cross_check import CrossCheck, cross_check
from ._doubts import IllConditionedWarning
from ._exact import Exact
from ._grid import SphereGrid
from ._layout import Layout
from ._matrices import (
    big_d_derivative_matrices,
    big_d_from_quaternion,
    big_d_from_rotation,
    big_d_matrices,
    big_d_matrix,
    real_d_matrix,
    small_d_derivative_matrix,
    small_d_matrices,
    small_d_matrix,
)
from ._native import __version__
from ._projection import axial_mesh, gauss_legendre, project, project_triaxial, triaxial_mesh
from ._projectors import AxialProjector, TriaxialProjector
from ._rotating import rotate, rotate_alm, rotate_harmonics, rotate_real_harmonics
from ._rotation import Rotation
from ._series import So3Series, big_d_moments
from ._sums import small_d_moments, small_d_series, spin_weighted_harmonics
from ._transform import So3Transform
from ._values import big_d, small_d, small_d_range

__all__ = [
    "AxialProjector",
    "CrossCheck",
    "Exact",
    "IllConditionedWarning",
    "Layout",
    "Rotation",
    "So3Series",
    "So3Transform",
    "SphereGrid",
    "TriaxialProjector",
    "__version__",
    "axial_mesh",
    "big_d",
    "big_d_derivative_matrices",
    "big_d_from_quaternion",
    "big_d_from_rotation",
    "big_d_matrices",
    "big_d_matrix",
    "big_d_moments",
    "clebsch_gordan",
    "clebsch_gordan_array",
    "cross_check",
    "gaunt",
    "gauss_legendre",
    "nine_j",
    "project",
    "project_triaxial",
    "real_d_matrix",
    "rotate",
    "rotate_alm",
    "rotate_harmonics",
    "rotate_real_harmonics",
    "six_j",
    "six_j_range",
    "small_d",
    "small_d_derivative_matrix",
    "small_d_matrices",
    "small_d_matrix",
    "small_d_moments",
    "small_d_range",
    "small_d_series",
    "spin_weighted_harmonics",
    "three_j",
    "three_j_range",
    "triaxial_mesh",
]
