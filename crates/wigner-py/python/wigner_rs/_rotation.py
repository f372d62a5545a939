"""Stacks of rotations, and the other forms in which users hold them."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, Shape, angle_array, contiguous, numbers
from ._units import has_unit

#: A `Rotation`, a SciPy Rotation, a numpy-quaternion array, or 3x3 matrices on the last two axes.
#: Before SciPy 1.11, its `inv` flips the sign that half-integer spins see.
RotationLike: TypeAlias = Any

EULER, QUATERNION, MATRIX = 3, 4, 9

_POSES = (3, 4), (4, 4)
_FOR_A_POSE = "for a pose or an affine matrix use Rotation.nearest(matrix)"


def _doubles(array: ArrayLike, shape: Shape | None = None) -> Array:
    return contiguous(array, np.shape(array) if shape is None else shape, np.float64)


def _ending_in(name: str, value: ArrayLike, ending: Shape) -> Array:
    array = numbers(name, value)
    if array.shape[-len(ending) :] != ending:
        raise ValueError(f"{name} has shape {array.shape}, but must end in {ending}")
    _native.check_size(8 * array.size)
    return array


def _angles(name: str, value: ArrayLike, degrees: bool) -> Array:
    if degrees and has_unit(value):
        raise ValueError(f"{name} has a unit of its own, so leave out degrees=True")
    return angle_array(name, value)


def _without_perspective(matrices: Array) -> Array:
    """A 4x4 matrix that is a pose in neither convention is read by its 3x3 part, with a warning."""
    if matrices.shape[-2:] != (4, 4):
        return matrices
    has_last_row = (abs(matrices[..., 3, :3]) >= 1e-6 * matrices[..., 3, 3:]).any(-1)
    is_no_pose = has_last_row & matrices[..., :3, 3].any(-1)
    if not is_no_pose.any():
        return matrices
    row = matrices[is_no_pose][0, 3].tolist()
    message = f"a matrix ends in the row {row}, where a pose has (0, 0, 0, 1): only its 3x3 part is read"
    warnings.warn(message, stacklevel=3)
    poses = np.array(matrices)
    poses[is_no_pose, 3] = 0, 0, 0, 1
    return poses


class Rotation:
    """Active rotations, as a stack with a shape. They keep the sign that half-integer spins see.

    The numbers are float64 whatever the data's type, and Euler angles are kept exactly.
    ``a * b`` is b followed by a, and broadcasts.

    >>> turn = Rotation.from_axis_angle([0, 0, 1], [0.25, 0.5])
    >>> (turn * turn)[1].to_matrix()[0].round(6)
    array([ 0.540302, -0.841471,  0.      ])
    """

    __module__ = "wigner_rs"
    __slots__ = ("_inverted", "_numbers")
    # NumPy must not take a stack for a sequence of objects in `array * rotation`.
    __array_ufunc__ = None

    # At run time, these types would be looked up in `__module__`, which lacks them.
    if TYPE_CHECKING:
        #: Euler angles or quaternions, on the last axis.
        _numbers: Array
        #: Which are followed by the inversion, if any is.
        _inverted: Array | None

    def __init__(self) -> None:
        raise TypeError("make a Rotation with from_euler, from_quaternion, from_axis_angle or from_matrix")

    @classmethod
    def _of(cls, parts: Array, inverted: ArrayLike | None = None) -> Rotation:
        self = object.__new__(cls)
        self._numbers = _doubles(parts)
        is_mirror = inverted is not None and np.any(inverted)
        self._inverted = contiguous(inverted, self.shape, bool) if is_mirror else None
        return self

    @classmethod
    def _checked(cls, parts: Array) -> Rotation:
        self = cls._of(parts)
        _native.check_rotations(self._source)
        return self

    @classmethod
    def from_euler(
        cls, phi: ArrayLike, theta: ArrayLike, psi: ArrayLike, *, degrees: bool = False
    ) -> Rotation:
        """Rz(phi) Ry(theta) Rz(psi), in radians unless `degrees`. The angles broadcast.

        >>> Rotation.from_euler(0, [30, 60, 90], 0, degrees=True).shape
        (3,)
        """
        given = _angles("phi", phi, degrees), _angles("theta", theta, degrees), _angles("psi", psi, degrees)
        each = np.broadcast_arrays(*given)
        _native.check_size(24 * each[0].size)
        parts = np.stack(each, axis=-1)
        return cls._of(_native.from_euler_degrees(_doubles(parts))) if degrees else cls._checked(parts)

    @classmethod
    def from_quaternion(cls, wxyz: ArrayLike) -> Rotation:
        """From (w, x, y, z) on the last axis, of any length but zero.

        >>> Rotation.from_quaternion([1, 0, 1, 0]).to_euler(degrees=True).round(9) + 0
        array([ 0., 90.,  0.])
        """
        return cls._checked(np.array(_ending_in("wxyz", wxyz, (4,)), np.float64))

    @classmethod
    def from_axis_angle(cls, axis: ArrayLike, angle: ArrayLike, *, degrees: bool = False) -> Rotation:
        """A right-handed turn about the (x, y, z) on the last axis of `axis`, in radians unless `degrees`.

        >>> Rotation.from_axis_angle([0, 0, 1], np.pi).to_quaternion().round(12) + 0
        array([0., 0., 0., 1.])
        """
        axes, turns = _ending_in("axis", axis, (3,)), _angles("angle", angle, degrees)
        shape = np.broadcast_shapes(axes.shape[:-1], turns.shape)
        return cls._of(_native.from_axis_angle(_doubles(axes, (*shape, 3)), _doubles(turns, shape), degrees))

    @classmethod
    def from_matrix(cls, m: ArrayLike) -> Rotation:
        """From 3x3 matrices on the last two axes, which act on column vectors.

        They may be rounded to float32 or six decimals. One of determinant -1 is a rotation times
        the inversion: it turns layouts, but has no angles or quaternion.

        >>> Rotation.from_matrix(np.diag([1, -1, -1])).to_quaternion() + 0
        array([0., 1., 0., 0.])
        """
        if np.shape(m)[-2:] in _POSES:
            raise ValueError(f"the matrix has shape {np.shape(m)}, but must end in (3, 3): {_FOR_A_POSE}")
        return cls._of(*_native.from_orthogonal(_doubles(_ending_in("the matrix", m, (3, 3))), False))

    @classmethod
    def nearest(cls, matrix: ArrayLike) -> Rotation:
        """The rotation in 3x3, 3x4 or 4x4 matrices, which may also scale, shear or shift.

        It is the orthogonal polar factor of the 3x3 part. A mirror stays one. A pose whose translation
        stands in its last row acts on row vectors, and is refused: transpose it. A 4x4 matrix with numbers in
        both its last row and its last column is no pose at all, and gets a warning.

        >>> pose = [[0, -2, 0, 5], [2, 0, 0, 6], [0, 0, 2, 7], [0, 0, 0, 1]]
        >>> Rotation.nearest(pose).to_matrix()[0].round(12) + 0
        array([ 0., -1.,  0.])
        """
        array = numbers("the matrix", matrix)
        if array.shape[-2:] not in ((3, 3), *_POSES):
            raise ValueError(f"the matrix has shape {array.shape}, but must end in (3, 3), (3, 4) or (4, 4)")
        _native.check_size(8 * array.size)
        return cls._of(*_native.from_orthogonal(_doubles(_without_perspective(array)), True))

    @property
    def shape(self) -> Shape:
        """The shape of the stack, which is () for one rotation."""
        return self._numbers.shape[:-1]

    @property
    def _source(self) -> tuple[Array, int]:
        return self._numbers, self._numbers.shape[-1]

    def _proper(self, what: str) -> tuple[Array, int]:
        if self._inverted is not None:
            raise ValueError(f"a reflection has no {what}: the determinant is -1, and must be 1")
        return self._source

    def _broadcast(self, shape: Shape) -> tuple[Array, int]:
        width = self._numbers.shape[-1]
        return _doubles(self._numbers, (*shape, width)), width

    def _reversed(self, rank: int) -> Rotation:
        """The stack for data whose `rank` other axes have been reversed."""
        shape = self.shape + (1,) * (rank - len(self.shape))
        parts = np.moveaxis(self._numbers.reshape(*shape, self._numbers.shape[-1]).T, 0, -1)
        return self._of(parts, None if self._inverted is None else self._inverted.reshape(shape).T)

    def to_euler(self, *, degrees: bool = False) -> Array:
        """(phi, theta, psi) on the last axis: the angles given, if any were.

        >>> Rotation.from_euler(0.3, 1.1, 0.7).to_euler()
        array([0.3, 1.1, 0.7])
        """
        if degrees:
            return _native.to_euler_degrees(self._proper("Euler angles"))
        parts, width = self._proper("Euler angles")
        return parts.copy() if width == EULER else _native.angles_of_quaternions(parts)

    def to_quaternion(self) -> Array:
        """The unit quaternions (w, x, y, z), on the last axis.

        >>> Rotation.from_euler(0, 120, 0, degrees=True).to_quaternion().round(3) + 0
        array([0.5  , 0.   , 0.866, 0.   ])
        """
        return _native.convert_rotations(self._proper("quaternion"), False, QUATERNION)

    def to_matrix(self) -> Array:
        """The 3x3 matrices, on the last two axes.

        >>> Rotation.from_euler(90, 0, 0, degrees=True).to_matrix().round(12) @ [1, 0, 0] + 0
        array([0., 1., 0.])
        """
        matrices = _native.convert_rotations(self._source, False, MATRIX)
        if self._inverted is not None:
            matrices[self._inverted] = 0.0 - matrices[self._inverted]
        return matrices

    def inverse(self) -> Rotation:
        """The rotations that undo these.

        >>> Rotation.from_euler(0.3, 1.1, 0.7).inverse().to_euler()
        array([-0.7, -1.1, -0.3])
        """
        return self._of(_native.convert_rotations(self._source, True, self._source[1]), self._inverted)

    def __mul__(self, first: Rotation) -> Rotation:
        if not isinstance(first, Rotation):
            return NotImplemented
        shape = np.broadcast_shapes(self.shape, first.shape)
        a, b = (False if each._inverted is None else each._inverted for each in (self, first))
        return self._of(_native.compose(self._broadcast(shape), first._broadcast(shape)), np.not_equal(a, b))

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single rotation has no length")
        return self.shape[0]

    def __bool__(self) -> bool:
        return True

    def __iter__(self) -> Iterator[Rotation]:
        return map(self.__getitem__, range(len(self)))

    def __getitem__(self, index: Any) -> Rotation:
        index = index if isinstance(index, tuple) else (index,)
        flags = np.broadcast_to(False, self.shape) if self._inverted is None else self._inverted
        # The flags come first, since their error for a bad index counts the right axes.
        inverted = flags[index]
        return self._of(self._numbers[(*index, slice(None))], inverted)

    def __reduce__(self) -> tuple[Any, tuple[Any, ...]]:
        if self._inverted is not None:
            # A matrix would lose the signs, so it stands for the inversions alone.
            inversions = np.where(self._inverted[..., None, None], -np.eye(3), np.eye(3))
            flips = Rotation.from_matrix(inversions)
            if np.array_equal(self._numbers, flips._numbers):
                return Rotation.from_matrix, (inversions,)
            return operator.mul, (self._of(self._numbers), flips)
        if self._source[1] == EULER:
            return Rotation.from_euler, tuple(np.moveaxis(self._numbers, -1, 0))
        return Rotation.from_quaternion, (self._numbers,)

    def __repr__(self) -> str:
        constructor, arguments = self.__reduce__()
        if constructor is operator.mul:
            return " * ".join(map(repr, arguments))
        shown = (np.array2string(np.asarray(each), separator=", ", floatmode="unique") for each in arguments)
        return f"Rotation.{constructor.__name__}({', '.join(shown)})"


def as_rotation(rotation: RotationLike) -> Rotation:
    """What an argument called `rotation` means."""
    if isinstance(rotation, Rotation):
        return rotation
    if hasattr(rotation, "as_quat"):
        return Rotation._of(np.asarray(rotation.as_quat())[..., [3, 0, 1, 2]])
    if _is_quaternionic(rotation):
        return Rotation._of(_ending_in("the quaternionic array", np.asarray(rotation), (4,)))
    if isinstance(rotation, list | tuple) and rotation and all(map(_is_object, rotation)):
        return _stacked([as_rotation(each) for each in rotation])
    array = numbers("rotation", rotation) if _is_tensor(rotation) else np.asanyarray(rotation)
    if array.dtype.name == "quaternion":
        return Rotation._of(np.ascontiguousarray(array).view(np.float64).reshape(*array.shape, 4))
    array = numbers("rotation", array)
    if array.shape[-2:] == (3, 3):
        return Rotation.from_matrix(array)
    hints = {
        (4,): "the order of a bare quaternion is unknown, so use Rotation.from_quaternion(wxyz)",
        (3,): "for angles use Rotation.from_euler(phi, theta, psi)",
    }
    hint = hints.get(array.shape[-1:], "it must be a Rotation, SciPy's, quaternions or 3x3 matrices")
    if array.shape[-2:] in _POSES:
        hint = f"{_FOR_A_POSE}, and for rows of (w, x, y, z) Rotation.from_quaternion(wxyz)"
    raise ValueError(f"rotation is an array of shape {array.shape}: {hint}")


def _stacked(members: list[Rotation]) -> Rotation:
    shapes = sorted({each.shape for each in members})
    if len(shapes) > 1:
        raise ValueError(f"the rotations in the list have the shapes {shapes}, which must be the same")
    quaternions = [_native.convert_rotations(each._source, False, QUATERNION) for each in members]
    proper = np.zeros(shapes[0], bool)
    inverted = [proper if each._inverted is None else each._inverted for each in members]
    return Rotation._of(np.array(quaternions), inverted)


def _is_object(rotation: RotationLike) -> bool:
    return isinstance(rotation, Rotation) or hasattr(rotation, "as_quat") or _is_quaternionic(rotation)


def _is_quaternionic(rotation: RotationLike) -> bool:
    return type(rotation).__module__.startswith("quaternionic")


def _is_tensor(rotation: RotationLike) -> bool:
    return hasattr(rotation, "aval") or hasattr(rotation, "requires_grad")
