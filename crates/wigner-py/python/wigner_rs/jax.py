"""Rotating, evaluating and maps inside JAX, on any device and under any transform.

Above degree 12, rotating and evaluating call the library, which runs on the CPU only.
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
from jax.sharding import NamedSharding, PartitionSpec

from ._gradients import functions, maps, rules, steps, tables
from ._gradients.constants import look_up
from ._gradients.framework import Framework, plain
from ._gradients.sharding import by_shares
from ._gradients.steps import MAP, SMALL_D, SOURCE, TURN, Step
from ._grid import SphereGrid
from ._layout import Layout

__all__ = [
    "analysis",
    "basis",
    "evaluate",
    "filter",
    "matrix",
    "power",
    "rotate",
    "rotation_to",
    "small_d",
    "synthesis",
]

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


def _run_eagerly(*operands: Any, step: Step) -> Any:
    devices: Any = getattr(operands[0], "devices", set)()
    if step.kind == MAP and any(device.platform != "cpu" for device in devices):
        return _off_the_cpu(*operands, step=step)
    return jnp.asarray(_run(*operands, step=step))


def _outline(*operands: Any, step: Step) -> Any:
    like, shape = operands[0], steps.result_shape(step, *_x_and_p(step, operands))
    real = np.finfo(like.dtype).dtype
    dtype = np.result_type(real, np.complex64) if steps.is_complex(step, like.dtype != real) else real
    whole = NamedSharding(like.sharding.mesh, PartitionSpec())
    return like.update(shape=shape, dtype=dtype, weak_type=False, sharding=whole)


def _lower(context: Any, *operands: Any, step: Step) -> Any:
    # Unlike `jax.pure_callback`, this hands over the operands as they lie, with no copy.
    def call_back(*arrays: Any) -> tuple[Any]:
        return (_run(*arrays, step=step),)

    types = context.avals_in, context.avals_out
    return mlir.emit_python_callback(context, call_back, None, [*operands], *types, has_side_effect=False)[0]


def _off_the_cpu(*operands: Any, step: Step) -> Any:
    if step.kind == MAP:
        return maps.transform(_FRAMEWORK, step.key, step.option, *operands)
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


def _map(_: Any, operands: Any, axes: Any, *, step: Step) -> tuple[Any, int | None]:
    if all(axis is None for axis in axes):
        return _apply(step, *_x_and_p(step, operands)), None
    return rules.batched(_FRAMEWORK, step, _x_and_p(step, operands), _x_and_p(step, axes)), 0


def _constant(like: Any, name: str, *arguments: Any) -> Any:
    table = look_up(name, *arguments)
    if table.dtype.kind == "i":
        return table
    return table.astype(
        jnp.promote_types(like.dtype, np.complex64) if table.dtype.kind == "c" else like.dtype
    )


def _is_traced(value: Any) -> bool:
    return any(isinstance(each, jax.core.Tracer) for each in jax.tree.leaves(value))


_FRAMEWORK: Framework = Framework(
    jnp,
    _apply,
    array=lambda value, dtype, _: jnp.asarray(plain(value), dtype),
    joined=lambda value: value,
    known=lambda value: None if _is_traced(value) else np.asarray(value, float),
    detached=jax.lax.stop_gradient,
    is_array=lambda value: isinstance(value, jax.Array),
    is_complex=jnp.iscomplexobj,
    is_remote=lambda _: False,
    is_eager=lambda _: False,
    static=look_up,
    constant=_constant,
    fuse=jax.jit(lambda function, *rest: function(_FRAMEWORK, *rest), static_argnums=(0, 1)),
    by_shares=by_shares,
    # An accelerator would otherwise multiply with ten bits.
    einsum=partial(jnp.einsum, precision="highest"),
    moveaxis=jnp.moveaxis,
    take=lambda array, places: array[..., places],
    parts=partial(jnp.unstack, axis=-1),
    repeat=lambda function, times, array: jax.lax.fori_loop(0, times, lambda _, each: function(each), array),
    split=lambda array, lengths, axis: jnp.split(array, [*accumulate(lengths[:-1])], axis),
    warn=lambda message: warnings.warn(message, stacklevel=5),
)
_STEP.def_impl(_run_eagerly)
_STEP.def_abstract_eval(_outline)
mlir.register_lowering(_STEP, mlir.lower_fun(_off_the_cpu, multiple_results=False))
mlir.register_lowering(_STEP, _lower, platform="cpu")
ad.primitive_jvps[_STEP] = _push_forward
ad.primitive_transposes[_STEP] = _transpose
batching.fancy_primitive_batchers[_STEP] = _map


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


def basis(layout: Layout, directions: Any, spin: Any = 0) -> Any:
    """`Layout.basis`: the spherical harmonics, in any layout. A zero direction gives the degree 0 alone.

    With a `spin` they have no derivative on the poles, where their frame has none.

    >>> print(basis(Layout.geomagnetic(1), [2, 1, 2]).round(2))  # z, x and y
    [0.67 0.67 0.33]
    """
    return functions.basis(_FRAMEWORK, layout, directions, spin)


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


def small_d(j: Any, m: Any, k: Any, theta: Any = None, cos_theta: Any = None) -> Any:
    """d^j_mk, from `theta` or from `cos_theta`, with a gradient in that. All the arguments broadcast.

    Up to j = 12, the slope in `cos_theta` is finite at 1 and -1 wherever that of d is.

    >>> round(float(jax.grad(lambda theta: small_d(1, 0, 0, theta))(1.0)), 4)
    -0.8415
    """
    return functions.small_d(_FRAMEWORK, (j, m, k), not _is_traced((j, m, k)), theta, cos_theta)


def synthesis(grid: SphereGrid, layout: Layout, data: Any, axis: int = -1, spin: Any = 0) -> Any:
    """`SphereGrid.synthesis`. The imaginary part of a real field's a_l0 is ignored.

    >>> print(synthesis(SphereGrid((2, 1), "poles"), Layout.geomagnetic(1), [2, 0, 0]).round(4).ravel())
    [ 2. -2.]
    """
    return functions.synthesis(_FRAMEWORK, grid, layout, data, axis, spin)


def analysis(
    grid: SphereGrid, layout: Layout, values: Any, spin: Any = 0, iterations: int | None = None
) -> Any:
    """`SphereGrid.analysis` of the maps on the last axes. A map that is not finite gives NaN.

    >>> print(analysis(SphereGrid.healpix(2), Layout.ambix(0), jnp.ones(48)).round(3))
    [12.566]
    """
    return functions.analysis(_FRAMEWORK, grid, layout, values, spin, iterations)


def power(layout: Layout, data: Any, other: Any = None, axis: int = -1) -> Any:
    """`Layout.power`: the spectrum of `data`, or its cross spectrum with `other`.

    >>> print(power(Layout.real_harmonics(1), [3, 1, 2, 2]))
    [9. 9.]
    """
    return functions.power(_FRAMEWORK, layout, data, other, axis)


def filter(layout: Layout, data: Any, factors: Any, axis: int = -1) -> Any:
    """`Layout.filter`, with a gradient in `factors` too. Their other axes broadcast against the data's.

    >>> print(filter(Layout.real_harmonics(1), [3, 2, 4, 4], [1, 0.5]))
    [3. 1. 2. 2.]
    """
    return functions.filter(_FRAMEWORK, layout, data, factors, axis)
