"""Rotating and evaluating inside JAX, on the CPU: with `jit`, `vmap`, and derivatives of any order."""

from __future__ import annotations

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from ._gradients import functions, rules, steps
from ._gradients.steps import SMALL_D, SOURCE, TURN, Step
from ._layout import Layout
from ._units import in_radians

__all__ = ["evaluate", "matrix", "rotate", "small_d"]

_STEP = Primitive("wigner_step")


def _apply(step: Step, x: Any, p: Any) -> Any:
    return _STEP.bind(*(each for each in (x, p) if each is not None), step=step)


def _x_and_p(step: Step, given: Any) -> tuple[Any, Any]:
    """A primitive takes no None, so only those that the step has are bound."""
    if step.kind in (TURN, SMALL_D):
        return given[0], given[1]
    return (None, given[0]) if step.kind == SOURCE else (given[0], None)


def _run(*operands: Any, step: Step) -> Any:
    return steps.run(step, *_x_and_p(step, [*map(np.asarray, operands)]))


def _outline(*operands: Any, step: Step) -> Any:
    dtype = operands[0].dtype
    dtype = np.result_type(dtype, np.complex64) if steps.gains_imaginary_part(step) else dtype
    return jax.core.ShapedArray(steps.result_shape(step, *_x_and_p(step, operands)), dtype)


def _lower(context: Any, *operands: Any, step: Step) -> Any:
    # Unlike `jax.pure_callback`, this hands over the operands as they lie, with no copy.
    def call_back(*arrays: Any) -> tuple[Any]:
        return (_run(*arrays, step=step),)

    types = context.avals_in, context.avals_out
    return mlir.emit_python_callback(context, call_back, None, [*operands], *types, has_side_effect=False)[0]


def _push_forward(operands: Any, tangents: Any, *, step: Step) -> tuple[Any, Any]:
    x, p = _x_and_p(step, operands)
    dx, dp = _x_and_p(step, [None if type(each) is ad.Zero else each for each in tangents])
    result, changes = _apply(step, x, p), []
    if dx is not None and step.kind != SMALL_D:
        changes.append(_apply(step, dx, p))
    if dp is not None:
        changes.append(rules.change(_FRAMEWORK, step, x, p, result, dp))
    return result, sum(changes[1:], changes[0]) if changes else jnp.zeros_like(result)


def _transpose(cotangent: Any, *operands: Any, step: Step) -> list[Any]:
    # JAX transposes where the rules take the adjoint.
    gradient = ad.instantiate_zeros(cotangent).conj()
    transposed = rules.gradient_of_x(_FRAMEWORK, step, _x_and_p(step, operands)[1], gradient).conj()
    return [transposed, None][: len(operands)]


def _map(operands: Any, axes: Any, *, step: Step) -> tuple[Any, int]:
    return rules.batched(_FRAMEWORK, step, _x_and_p(step, operands), _x_and_p(step, axes)), 0


def _array(value: Any, dtype: Any) -> Any:
    return jnp.asarray(in_radians("an argument", value), dtype)


_FRAMEWORK = rules.Framework(jnp, _apply, _array, jnp.iscomplexobj)
_STEP.def_impl(lambda *operands, step: jnp.asarray(_run(*operands, step=step)))
_STEP.def_abstract_eval(_outline)
mlir.register_lowering(_STEP, _lower, platform="cpu")
ad.primitive_jvps[_STEP] = _push_forward
ad.primitive_transposes[_STEP] = _transpose
batching.primitive_batchers[_STEP] = _map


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
