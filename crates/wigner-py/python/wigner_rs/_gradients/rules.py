"""The derivatives of the steps.

A change of a rotation or a direction is a small turn w, which changes a result y by the sum of w_a G_a y.
That has no pole. Adjoints are those of the inner product Re <a, b>, as in PyTorch.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from .._layout import Layout
from .._rotation import EULER, QUATERNION
from .steps import GENERATE, SMALL_D, SOURCE, TURN, WEIGH, Step, weights

_VECTORS = Layout.e3nn("1o")._key


class Framework(NamedTuple):
    """jax.numpy or torch, and what the two spell differently."""

    xp: Any
    #: Runs a step on x and p.
    apply: Callable[[Step, Any, Any], Any]
    #: Its array of a value, in this type or for None in the value's own, with its gradient kept.
    array: Callable[[Any, Any], Any]
    is_complex: Callable[[Any], bool]


def _cross(f: Framework, a: Any, b: Any) -> Any:
    return f.xp.stack([a[..., i - 2] * b[..., i - 1] - a[..., i - 1] * b[..., i - 2] for i in range(3)], -1)


def _frame_of_matrix(f: Framework, p: Any) -> Any:
    matrix, eye = p.reshape(*p.shape[:-1], 3, 3), f.array([[1, 0, 0], [0, 1, 0], [0, 0, 1]], p.dtype)
    nearest = f.apply(Step(TURN, _VECTORS, 1, 1), f.xp.broadcast_to(eye, matrix.shape), p[..., None, :])
    stretch = matrix @ nearest.mT
    resistance = (stretch * eye).sum((-2, -1))[..., None, None] * eye - stretch
    # Entry (i, j) pulls column j of the nearest rotation along the axis i.
    torques = _cross(f, nearest.mT[..., None, :, :], eye[:, None, :]).reshape(*p.shape, 3)
    return torques @ f.xp.linalg.inv(resistance)


def _frame(f: Framework, step: Step, p: Any) -> Any:
    """[..., i, a]: the turn about the axis a for each unit by which p[..., i] grows."""
    zero = f.xp.zeros_like(p[..., 0])
    if step.kind == SOURCE:
        x, y, z = f.xp.moveaxis(p / (p * p).sum(-1)[..., None], -1, 0)
        rows = [[zero, z, -y], [-z, zero, x], [y, -x, zero]]
    elif p.shape[-1] == QUATERNION:
        w, x, y, z = f.xp.moveaxis(2 * p / (p * p).sum(-1)[..., None], -1, 0)
        rows = [[-x, -y, -z], [w, z, -y], [-z, w, x], [y, -x, w]]
    elif p.shape[-1] == EULER:
        (sin_phi, sin_theta, _), (cos_phi, cos_theta, _) = (
            f.xp.moveaxis(g(p), -1, 0) for g in (f.xp.sin, f.xp.cos)
        )
        rows = [
            [zero, zero, zero + 1],
            [-sin_phi, cos_phi, zero],
            [cos_phi * sin_theta, sin_phi * sin_theta, cos_theta],
        ]
    else:
        return _frame_of_matrix(f, p)
    return f.xp.stack([f.xp.stack(row, -1) for row in rows], -2)


def _beside(step: Step, data: Any, shape: Any) -> tuple[int, ...]:
    """The shape of a stack, with ones for the layout's axes."""
    first = step.first_axis(data)
    return (*shape[:first], *(1,) * len(step.layout.shape), *shape[first:])


def _spun(f: Framework, step: Step, data: Any, w: Any) -> Any:
    shape, w = _beside(step, data, w.shape[:-1]), f.array(w, data.real.dtype)
    x, y, z = (w[..., a].reshape(shape) * f.apply(step.but(GENERATE, a), data, None) for a in range(3))
    return x + y + z


def _torque(f: Framework, step: Step, data: Any, gradient: Any, stack: Any) -> Any:
    """The adjoint of `_spun` in w."""
    axes = tuple(axis for axis, length in enumerate(_beside(step, data, stack)) if length == 1)
    slopes = (f.apply(step.but(GENERATE, a), data, None) for a in range(3))
    return f.xp.stack([(gradient.conj() * slope).real.sum(axes).reshape(stack) for slope in slopes], -1)


def _slope_of_d(f: Framework, numbers: Any, theta: Any) -> Any:
    """G_y d, which has the rows above and below."""
    j, m, _ = f.xp.moveaxis(numbers, -1, 0)

    def neighbour(sign: int) -> Any:
        size = f.xp.sqrt(f.xp.clip((j - sign * m) * (j + sign * m + 1), 0, None))
        return size * f.apply(Step(SMALL_D, option=1), numbers + f.array([0, sign, 0], numbers.dtype), theta)

    return (neighbour(1) - neighbour(-1)) / 2


def change(f: Framework, step: Step, x: Any, p: Any, result: Any, dp: Any) -> Any:
    """How the result changes with p."""
    if step.kind == SMALL_D:
        return _slope_of_d(f, x, p) * dp
    w = (_frame(f, step, p) * dp[..., None]).sum(-2)
    if step.option == -1:
        return -f.apply(step, _spun(f, step, x, w), p)
    return _spun(f, step, result, w)


def gradient_of_p(f: Framework, step: Step, x: Any, p: Any, result: Any, gradient: Any) -> Any:
    """The adjoint of `change`."""
    if step.kind == SMALL_D:
        return _slope_of_d(f, x, p) * gradient
    if step.option == -1:
        result, gradient = x, -gradient_of_x(f, step, p, gradient)
    return (_frame(f, step, p) * _torque(f, step, result, gradient, p.shape[:-1])[..., None, :]).sum(-1)


def gradient_of_x(f: Framework, step: Step, p: Any, gradient: Any) -> Any:
    """The adjoint of a step that is linear in x: W T^-1 W^-1 for T, and -W G W^-1 for G."""
    if step.kind == WEIGH:
        return f.apply(step, gradient, None)
    has_scales = (weights(step.key) != 1).any()
    if has_scales:
        gradient = f.apply(step.but(WEIGH, -1), gradient, None)
    if step.kind == TURN:
        gradient = f.apply(step.but(TURN, -step.option), gradient, p)
    else:
        gradient = -f.apply(step, gradient, None)
    return f.apply(step.but(WEIGH, 1), gradient, None) if has_scales else gradient


def batched(f: Framework, step: Step, operands: Any, axes: Any) -> Any:
    """The step under vmap, with the mapped axis first."""
    size = next(each.shape[axis] for each, axis in zip(operands, axes, strict=True) if axis is not None)

    def leading(operand: Any, axis: int | None, may_be_one: bool) -> Any:
        if operand is None or axis is not None:
            return None if operand is None else f.xp.moveaxis(operand, axis, 0)
        return f.xp.broadcast_to(operand[None], (1 if may_be_one else size, *operand.shape))

    return f.apply(
        step, leading(operands[0], axes[0], False), leading(operands[1], axes[1], step.kind == TURN)
    )
