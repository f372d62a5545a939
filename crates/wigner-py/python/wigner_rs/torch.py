"""Rotating and evaluating inside PyTorch, on the CPU: with `backward` to any order, `vmap` and `compile`."""

from __future__ import annotations

from typing import Any

import torch

from ._gradients import functions, rules, steps
from ._gradients.steps import SMALL_D, Step
from ._layout import Layout
from ._units import in_radians

__all__ = ["evaluate", "matrix", "rotate", "small_d"]

_NAME = "wigner_rs::step"


def _apply(step: Step, x: Any, p: Any) -> Any:
    return torch.ops.wigner_rs.step(x, p, step.kind, step.key, step.after, step.option)


def _run(x: Any, p: Any, *step: Any) -> Any:
    arrays = (None if each is None else each.numpy(force=True) for each in (x, p))
    return torch.from_numpy(steps.run(Step(*step), *arrays)).contiguous()


def _outline(x: Any, p: Any, *fields: Any) -> Any:
    step, like = Step(*fields), p if x is None else x
    dtype = like.dtype.to_complex() if steps.gains_imaginary_part(step) else like.dtype
    return like.new_empty(steps.result_shape(step, x, p), dtype=dtype)


def _remember(ctx: Any, inputs: Any, output: Any) -> None:
    x, p, *fields = inputs
    ctx.step = Step(*fields)
    needs_x = ctx.step.kind == SMALL_D or ctx.step.option == -1
    ctx.save_for_backward(x if needs_x else None, p, output if ctx.needs_input_grad[1] else None)


def _backward(ctx: Any, gradient: Any) -> tuple[Any, ...]:
    step, (x, p, result), (of_x, of_p) = ctx.step, ctx.saved_tensors, (None, None)
    if ctx.needs_input_grad[0] and step.kind != SMALL_D:
        of_x = rules.gradient_of_x(_FRAMEWORK, step, p, gradient)
    if ctx.needs_input_grad[1]:
        of_p = rules.gradient_of_p(_FRAMEWORK, step, x, p, result, gradient)
    return of_x, of_p, *(None for _ in step)


def _map(_: Any, axes: Any, x: Any, p: Any, *step: Any) -> tuple[Any, int]:
    return rules.batched(_FRAMEWORK, Step(*step), (x, p), axes[:2]), 0


def _array(value: Any, dtype: Any) -> Any:
    if not isinstance(value, torch.Tensor):
        return torch.as_tensor(in_radians("an argument", value), dtype=dtype)
    if value.device.type != "cpu":
        raise ValueError(f"a tensor is on {value.device}, but wigner_rs runs on the CPU: pass tensor.cpu()")
    return value if dtype is None else value.to(dtype)


_FRAMEWORK = rules.Framework(torch, _apply, _array, torch.is_complex)
torch.library.define(_NAME, "(Tensor? x, Tensor? p, str kind, str key, int after, int option) -> Tensor")
torch.library.impl(_NAME, "cpu", _run)
torch.library.register_fake(_NAME, _outline)
torch.library.register_autograd(_NAME, _backward, setup_context=_remember)
torch.library.register_vmap(_NAME, _map)


def rotate(
    layout: Layout,
    data: Any,
    rotation: Any = None,
    axis: int = -1,
    *,
    quaternion: Any = None,
    euler: Any = None,
) -> Any:
    """`Layout.rotate`, by 3x3 matrices, or in their place by `quaternion=wxyz` or `euler=(phi, theta, psi)`.

    A matrix stands for its nearest rotation or mirror, and a quaternion for its direction.
    """
    return functions.rotate(_FRAMEWORK, layout, data, rotation, axis, quaternion, euler)


def matrix(layout: Layout, rotation: Any = None, *, quaternion: Any = None, euler: Any = None) -> Any:
    """`Layout.matrix`, with the rotation as for `rotate`. With `Layout.spin(j)` this is D."""
    return functions.matrix(_FRAMEWORK, layout, rotation, quaternion, euler)


def evaluate(layout: Layout, data: Any, directions: Any, axis: int = -1) -> Any:
    """`Layout.evaluate`. It holds the harmonics of every direction."""
    return functions.evaluate(_FRAMEWORK, layout, data, directions, axis)


def small_d(j: Any, m: Any, k: Any, theta: Any) -> Any:
    """d^j_mk(theta), with a gradient in theta. All four arguments broadcast."""
    return functions.small_d(_FRAMEWORK, j, m, k, theta)
