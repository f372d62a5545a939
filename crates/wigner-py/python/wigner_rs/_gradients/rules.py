"""The derivatives of the steps.

A change of a rotation or a direction is a small turn w, which changes a result y by the sum of w_a G_a y.
That has no pole. Adjoints are those of the inner product Re <a, b>, as in PyTorch.
"""

from typing import Any

from .._rotation import QUATERNION
from .framework import Framework
from .quaternions import inverted
from .steps import GENERATE, MAP, SMALL_D, SOURCE, TURN, Step
from .tables import layout_of


def _frame(f: Framework, step: Step, p: Any) -> Any:
    """[..., i, a]: the turn about the axis a for each unit by which p[..., i] grows."""
    zero = f.xp.zeros_like(p[..., 0])
    if step.kind == SOURCE:
        x, y, z = f.parts(p / (p * p).sum(-1)[..., None])
        rows = [[zero, z, -y], [-z, zero, x], [y, -x, zero]]
    elif p.shape[-1] == QUATERNION:
        w, x, y, z = f.parts(2 * p / (p * p).sum(-1)[..., None])
        rows = [[-x, -y, -z], [w, z, -y], [-z, w, x], [y, -x, w]]
    else:
        (sin_phi, sin_theta, _), (cos_phi, cos_theta, _) = f.parts(f.xp.sin(p)), f.parts(f.xp.cos(p))
        tilted = [cos_phi * sin_theta, sin_phi * sin_theta, cos_theta]
        rows = [[zero, zero, zero + 1], [-sin_phi, cos_phi, zero], tilted]
    return f.xp.stack([f.xp.stack(row, -1) for row in rows], -2)


def _beside(step: Step, data: Any, shape: Any) -> tuple[int, ...]:
    """The shape of a stack, with ones for the layout's axes."""
    first = step.first_axis(data)
    return (*shape[:first], *(1,) * len(layout_of(step.key).shape), *shape[first:])


def _spun(f: Framework, step: Step, data: Any, w: Any) -> Any:
    shape, w = _beside(step, data, w.shape[:-1]), f.array(w, data.real.dtype, data)
    x, y, z = (
        w[..., a].reshape(shape) * f.apply(Step(GENERATE, step.key, step.after, a), data, None)
        for a in range(3)
    )
    return x + y + z


def _torque(f: Framework, step: Step, data: Any, gradient: Any, stack: Any) -> Any:
    """The adjoint of `_spun` in w."""
    axes = tuple(axis for axis, length in enumerate(_beside(step, data, stack)) if length == 1)
    slopes = (f.apply(Step(GENERATE, step.key, step.after, a), data, None) for a in range(3))
    return f.xp.stack([(gradient.conj() * slope).real.sum(axes).reshape(stack) for slope in slopes], -1)


def _slope_of_d(f: Framework, numbers: Any, theta: Any) -> Any:
    """G_y d, which has the rows above and below."""
    j, m, k = f.parts(numbers)

    def neighbour(sign: int) -> Any:
        size = f.xp.sqrt(f.xp.clip((j - sign * m) * (j + sign * m + 1), 0, None))
        return size * f.apply(Step(SMALL_D, option=1), f.xp.stack([j, m + sign, k], -1), theta)

    return (neighbour(1) - neighbour(-1)) / 2


def _change(f: Framework, step: Step, x: Any, p: Any, result: Any, dp: Any) -> Any:
    """How the result changes with p."""
    if step.kind == SMALL_D:
        return _slope_of_d(f, x, p) * dp
    return _spun(f, step, result, (_frame(f, step, p) * dp[..., None]).sum(-2))


def gradient_of_p(f: Framework, step: Step, x: Any, p: Any, result: Any, gradient: Any) -> Any:
    """The adjoint of `_change`."""
    if step.kind == SMALL_D:
        return _slope_of_d(f, x, p) * gradient
    return (_frame(f, step, p) * _torque(f, step, result, gradient, p.shape[:-1])[..., None, :]).sum(-1)


def gradient_of_x(f: Framework, step: Step, p: Any, gradient: Any) -> Any:
    """The adjoint of a step that is linear in x: the inverse of T, -G, or the transpose of a transform."""
    if step.kind == MAP:
        return f.apply(step._replace(option=(step.option + 2) % 4), gradient, None)
    return f.apply(step, gradient, inverted(f, p)) if step.kind == TURN else -f.apply(step, gradient, None)


def tangent(f: Framework, step: Step, x: Any, p: Any, result: Any, dx: Any, dp: Any) -> Any:
    """How the result changes. A change that is None is zero."""
    changes = [f.apply(step, dx, p)] if dx is not None and step.kind != SMALL_D else []
    changes += [] if dp is None else [_change(f, step, x, p, result, dp)]
    return sum(changes[1:], changes[0]) if changes else f.xp.zeros_like(result)


def batched(f: Framework, step: Step, operands: Any, axes: Any) -> Any:
    """The step under vmap, with the mapped axis first."""
    size = next(each.shape[axis] for each, axis in zip(operands, axes, strict=True) if axis is not None)

    def leading(operand: Any, axis: int | None, may_be_one: bool) -> Any:
        if operand is None:
            return None
        if axis is not None:
            return f.moveaxis(operand, axis, 0)
        return f.xp.broadcast_to(operand[None], (1 if may_be_one else size, *operand.shape))

    return f.apply(
        step, leading(operands[0], axes[0], False), leading(operands[1], axes[1], step.kind == TURN)
    )
