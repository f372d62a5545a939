"""Rotating and evaluating inside JAX, on any device and under any transform.

Above degree 12 they call the library, which runs on the CPU only.
"""

import warnings
from functools import partial
from itertools import accumulate
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir

from ._gradients import functions, rules, steps, tables
from ._gradients.framework import Framework
from ._gradients.steps import SMALL_D, SOURCE, TURN, Step
from ._layout import Layout
from ._units import in_radians

__all__ = ["basis", "evaluate", "matrix", "rotate", "rotation_to", "small_d"]

_STEP = Primitive("wigner_step")


def _varying(array: Any) -> frozenset[Any]:
    """The axes of a `shard_map` along which it differs."""
    kind = jax.typeof(array)
    return frozenset(kind.manual_axis_type.varying if hasattr(kind, "manual_axis_type") else kind.vma)


def _apply(step: Step, x: Any, p: Any) -> Any:
    # Both operands must vary alike, so that the gradient of the one that did not is summed.
    operands = [each for each in (x, p) if each is not None]
    axes = frozenset().union(*map(_varying, operands))
    vary = partial(jax.lax.pcast, to="varying") if hasattr(jax.lax, "pcast") else jax.lax.pvary
    return _STEP.bind(
        *(vary(each, tuple(axes - _varying(each))) if axes else each for each in operands), step=step
    )


def _x_and_p(step: Step, given: Any) -> tuple[Any, Any]:
    """A primitive takes no None, so only those that the step has are bound."""
    if step.kind in (TURN, SMALL_D):
        return given[0], given[1]
    return (None, given[0]) if step.kind == SOURCE else (given[0], None)


def _run(*operands: Any, step: Step) -> Any:
    return steps.run(step, *_x_and_p(step, [*map(np.asarray, operands)]))


def _outline(*operands: Any, step: Step) -> Any:
    like, shape = operands[0], steps.result_shape(step, *_x_and_p(step, operands))
    dtype = np.result_type(like.dtype, np.complex64) if steps.gains_imaginary_part(step) else like.dtype
    whole = jax.sharding.NamedSharding(like.sharding.mesh, jax.sharding.PartitionSpec())
    return like.update(shape=shape, dtype=dtype, weak_type=False, sharding=whole)


def _lower(context: Any, *operands: Any, step: Step) -> Any:
    # Unlike `jax.pure_callback`, this hands over the operands as they lie, with no copy.
    def call_back(*arrays: Any) -> tuple[Any]:
        return (_run(*arrays, step=step),)

    types = context.avals_in, context.avals_out
    return mlir.emit_python_callback(context, call_back, None, [*operands], *types, has_side_effect=False)[0]


def _refuse(*_: Any, step: Step) -> Any:
    raise ValueError(
        f"degrees above {tables.LARGEST_DEGREE}, and a j, m or k that is traced, run on the CPU only"
    )


def _push_forward(operands: Any, tangents: Any, *, step: Step) -> tuple[Any, Any]:
    x, p = _x_and_p(step, operands)
    dx, dp = _x_and_p(step, [None if type(each) is ad.Zero else each for each in tangents])
    result = _apply(step, x, p)
    return result, rules.tangent(_FRAMEWORK, step, x, p, result, dx, dp)


def _transpose(cotangent: Any, *operands: Any, step: Step) -> list[Any]:
    # JAX transposes where the rules take the adjoint.
    gradient = ad.instantiate_zeros(cotangent).conj()
    transposed = rules.gradient_of_x(_FRAMEWORK, step, _x_and_p(step, operands)[1], gradient).conj()
    return [transposed, None][: len(operands)]


def _map(operands: Any, axes: Any, *, step: Step) -> tuple[Any, int]:
    return rules.batched(_FRAMEWORK, step, _x_and_p(step, operands), _x_and_p(step, axes)), 0


def _constant(like: Any, name: str, *arguments: Any) -> Any:
    table = getattr(tables, name)(*arguments)
    return table if table.dtype.kind == "i" else table.astype(like.dtype)


_FRAMEWORK: Framework = Framework(
    jnp,
    _apply,
    array=lambda value, dtype, _: jnp.asarray(in_radians("an argument", value), dtype),
    is_array=lambda value: isinstance(value, jax.Array),
    is_complex=jnp.iscomplexobj,
    is_remote=lambda _: False,
    is_eager=lambda _: False,
    static=lambda name, *arguments: getattr(tables, name)(*arguments),
    constant=_constant,
    fuse=jax.jit(lambda function, *rest: function(_FRAMEWORK, *rest), static_argnums=(0, 1)),
    # An accelerator would otherwise multiply with ten bits.
    einsum=partial(jnp.einsum, precision="highest"),
    moveaxis=jnp.moveaxis,
    parts=partial(jnp.unstack, axis=-1),
    repeat=lambda function, times, array: jax.lax.fori_loop(0, times, lambda _, each: function(each), array),
    split=lambda array, lengths, axis: jnp.split(array, [*accumulate(lengths[:-1])], axis),
    warn=lambda message: warnings.warn(message, stacklevel=5),
)
_STEP.def_impl(lambda *operands, step: jnp.asarray(_run(*operands, step=step)))
_STEP.def_abstract_eval(_outline)
mlir.register_lowering(_STEP, _refuse)
mlir.register_lowering(_STEP, _lower, platform="cpu")
ad.primitive_jvps[_STEP] = _push_forward
ad.primitive_transposes[_STEP] = _transpose
batching.primitive_batchers[_STEP] = _map


def rotate(
    layout: Layout,
    data: Any,
    rotation: Any = None,
    axis: int = -1,
    inverse: bool = False,
    *,
    quaternion: Any = None,
    euler: Any = None,
) -> Any:
    """`Layout.rotate` by 3x3 matrices or a `Rotation`, or by `quaternion=wxyz` or `euler=(phi, theta, psi)`.

    A matrix stands for its nearest rotation or mirror, and a quaternion for its direction. Zero stands
    for the identity. With `inverse`, it undoes the rotation.

    >>> print(rotate(Layout.e3nn("1o"), [1, 2, 3], quaternion=[1, 0, 0, 1]).round(4))
    [-2.  1.  3.]
    """
    return functions.rotate(_FRAMEWORK, layout, data, (rotation, quaternion, euler), axis, inverse)


def matrix(
    layout: Layout, rotation: Any = None, inverse: bool = False, *, quaternion: Any = None, euler: Any = None
) -> Any:
    """`Layout.matrix`, with the rotation as for `rotate`. With `Layout.spin(j)` this is D.

    >>> matrix(Layout.spin(1.5), euler=(0.3, [1.0, 2.0], 0.7)).shape
    (2, 4, 4)
    """
    return functions.matrix(_FRAMEWORK, layout, (rotation, quaternion, euler), inverse)


def basis(layout: Layout, directions: Any) -> Any:
    """`Layout.basis`: the spherical harmonics, in any layout. A zero direction gives the degree 0 alone.

    >>> print(basis(Layout.geomagnetic(1), [2, 1, 2]).round(2))  # z, x and y
    [0.67 0.67 0.33]
    """
    return functions.basis(_FRAMEWORK, layout, directions)


def evaluate(layout: Layout, data: Any, directions: Any, axis: int = -1) -> Any:
    """`Layout.evaluate`. It holds the harmonics of every direction.

    >>> print(evaluate(Layout.geomagnetic(1), [3, 4, 0], [[0, 0, 2], [1, 0, 0]]).round(4))
    [3. 4.]
    """
    return functions.evaluate(_FRAMEWORK, layout, data, directions, axis)


def rotation_to(directions: Any, start: Any = (0, 0, 1)) -> Any:
    """The quaternions (w, x, y, z) of rotations that take `start` to each direction, with finite derivatives.

    They are the shortest turns up to 120 degrees, and jump there. A zero direction gives the identity.

    >>> print(rotation_to([0, 0, 5]))
    [1. 0. 0. 0.]
    """
    return functions.rotation_to(_FRAMEWORK, directions, start)


def small_d(j: Any, m: Any, k: Any, theta: Any) -> Any:
    """d^j_mk(theta), with a gradient in theta. All four arguments broadcast.

    >>> round(float(jax.grad(lambda theta: small_d(1, 0, 0, theta))(1.0)), 4)
    -0.8415
    """
    is_known = not any(isinstance(each, jax.core.Tracer) for each in jax.tree.leaves((j, m, k)))
    return functions.small_d(_FRAMEWORK, (j, m, k), is_known, theta)
