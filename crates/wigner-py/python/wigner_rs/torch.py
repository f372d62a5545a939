"""Rotating, evaluating and maps inside PyTorch, on any device and under any transform.

On the CPU, the library does eager rotations, the transforms on grids, and everything above degree 12. In the
last two, forward mode cannot be taken twice, or compiled.
"""

import warnings
from typing import Any

import numpy as np
import torch

from ._gradients import functions, rules, steps, tables
from ._gradients.constants import look_up
from ._gradients.framework import Framework, leaves, plain
from ._gradients.steps import SMALL_D, Step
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

_NAME = "wigner_rs::step"


def _apply(step: Step, x: Any, p: Any) -> Any:
    if (p if x is None else x).device.type != "cpu":
        raise ValueError(
            f"a j above {tables.LARGEST_DEGREE}, or in a tensor, needs the CPU: pass tensor.cpu()"
        )
    # PyTorch would take either of these for zero, without a word.
    if torch.compiler.is_compiling():
        if torch.autograd.forward_ad._current_level >= 0:
            raise NotImplementedError(
                "in this call of the library, forward mode cannot be compiled: use reverse mode"
            )
        return torch.ops.wigner_rs.step(x, p, step.kind, step.key, step.after, step.option)
    if sum(level.key().name == "Jvp" for level in torch._C._functorch.get_interpreter_stack() or ()) > 1:
        raise NotImplementedError(
            "in this call of the library, forward mode cannot be taken twice: use jacfwd of jacrev"
        )
    return _Call.apply(x, p, *step)


def _run(x: Any, p: Any, *step: Any) -> Any:
    arrays = [None if each is None else each.numpy(force=True) for each in (x, p)]
    return torch.from_numpy(
        steps.run(Step(*step), arrays[0], arrays[1], torch.get_num_threads())
    ).contiguous()


def _outline(x: Any, p: Any, *fields: Any) -> Any:
    step, like = Step(*fields), p if x is None else x
    dtype = like.dtype.to_complex() if steps.is_complex(step, like.is_complex()) else like.dtype.to_real()
    return like.new_empty(steps.result_shape(step, x, p), dtype=dtype)


class _Call(torch.autograd.Function):  # type: ignore[misc]
    """A step with its derivatives. A compiler cannot follow `jvp`, and gets the bare operator."""

    @staticmethod
    def forward(*inputs: Any) -> Any:
        return torch.ops.wigner_rs.step(*inputs)

    @staticmethod
    def setup_context(ctx: Any, inputs: Any, output: Any) -> None:
        x, p, *fields = inputs
        ctx.step = Step(*fields)
        # A step without p is linear, and needs nothing of its own call.
        kept = x if ctx.step.kind == SMALL_D else None, p, None if p is None else output
        ctx.save_for_backward(*kept)
        ctx.save_for_forward(*kept)

    @staticmethod
    def backward(ctx: Any, gradient: Any) -> tuple[Any, ...]:
        step, (x, p, result), (of_x, of_p) = ctx.step, ctx.saved_tensors, (None, None)
        if ctx.needs_input_grad[0] and step.kind != SMALL_D:
            of_x = rules.gradient_of_x(_FRAMEWORK, step, p, gradient)
        if ctx.needs_input_grad[1]:
            of_p = rules.gradient_of_p(_FRAMEWORK, step, x, p, result, gradient)
        return of_x, of_p, *(None for _ in step)

    @staticmethod
    def jvp(ctx: Any, dx: Any, dp: Any, *_: Any) -> Any:
        x, p, result = ctx.saved_tensors
        return rules.tangent(_FRAMEWORK, ctx.step, x, p, result, dx, dp)

    @staticmethod
    def vmap(_: Any, axes: Any, x: Any, p: Any, *step: Any) -> tuple[Any, int]:
        return rules.batched(_FRAMEWORK, Step(*step), (x, p), axes[:2]), 0


def _array(value: Any, dtype: Any, like: Any) -> Any:
    if isinstance(value, torch.Tensor):
        return value if dtype is None else value.to(dtype)
    device = getattr(like, "device", None)
    if dtype is not None and (type(value) in (int, float) or (type(value) is complex and dtype.is_complex)):
        return torch.full((), value, dtype=dtype, device=device)
    # Not as_tensor, whose result PyTorch 2.8 cannot export if nothing uses it.
    # The cast comes before the copy, since the device may have no float64.
    return torch.tensor(plain(value), dtype=dtype, device="cpu" if like is not None else None).to(device)


def _joined(value: Any) -> Any:
    """`torch.tensor` would copy the tensors in a list, and lose their gradients."""
    tensors = [leaf for leaf in leaves(value) if isinstance(leaf, torch.Tensor)]
    if not tensors or isinstance(value, torch.Tensor):
        return value
    dtype = tensors[0].dtype
    for leaf in leaves(value):
        is_typed = isinstance(leaf, (torch.Tensor, int, float, complex))
        dtype = torch.result_type(torch.empty(1, dtype=dtype), leaf if is_typed else 0.0)
        dtype = torch.promote_types(dtype, leaf.dtype) if isinstance(leaf, torch.Tensor) else dtype

    def stacked(part: Any) -> Any:
        if isinstance(part, (list, tuple)):
            return torch.stack([stacked(each) for each in part])
        return _array(part, dtype, tensors[0])

    return stacked(value)


@torch.compiler.assume_constant_result  # type: ignore[untyped-decorator]
def _static(name: str, *arguments: Any) -> Any:
    return look_up(name, *arguments)


@torch.compiler.allow_in_graph  # type: ignore[untyped-decorator]
def _table(dtype: Any, device: Any, *which: Any) -> Any:
    table = np.array(_static(*which), order="C")
    kinds = {"i": None, "c": torch.promote_types(dtype, torch.complex64)}
    return torch.tensor(table, dtype=kinds.get(table.dtype.kind, dtype)).to(device)


_KEPT: dict[Any, Any] = {}


def _constant(*key: Any) -> Any:
    if torch.compiler.is_compiling():
        return _table(*key)
    found = _KEPT.get(key)
    if found is None:
        with torch.inference_mode(False), torch._C._DisableFuncTorch():
            found = _table(*key)
        # A tracer's stand-in must not outlive its trace.
        if type(found) is torch.Tensor and not torch._is_functional_tensor(found) and len(_KEPT) < 1024:
            _KEPT[key] = found
    return found


def _is_eager(array: Any) -> bool:
    if torch.compiler.is_compiling() or torch.jit.is_tracing() or torch._C._functorch.get_interpreter_stack():
        return False
    return type(array) in (torch.Tensor, torch.nn.Parameter) and array.device.type == "cpu"


def _known(value: Any) -> Any:
    if torch.compiler.is_compiling():
        return None
    tensor = _array(_joined(value), None, None)
    return tensor.detach().double().numpy() if _is_eager(tensor) else None


def _without_autocast(product: str, a: Any, b: Any) -> Any:
    with torch.autocast(a.device.type, enabled=False):
        return torch.einsum(product, a, b)


class _Product(torch.autograd.Function):  # type: ignore[misc]
    """The compiler traces a backward pass under the caller's autocast, so that must switch it off again."""

    generate_vmap_rule = True
    forward = staticmethod(_without_autocast)

    @staticmethod
    def setup_context(ctx: Any, inputs: Any, _: Any) -> None:
        ctx.product = inputs[0]
        ctx.save_for_backward(*inputs[1:])

    @staticmethod
    def backward(ctx: Any, gradient: Any) -> tuple[Any, ...]:
        with torch.autocast(gradient.device.type, enabled=False):
            _, pull = torch.func.vjp(lambda a, b: torch.einsum(ctx.product, a, b), *ctx.saved_tensors)
            return None, *pull(gradient)


def _einsum(product: str, *operands: Any) -> Any:
    device = operands[0].device.type
    if device == "meta" or not torch.is_autocast_enabled(device):
        return torch.einsum(product, *operands)
    # Autocast would multiply with eight bits.
    return (_Product.apply if torch.compiler.is_compiling() else _without_autocast)(product, *operands)


def _repeat(function: Any, times: int, array: Any) -> Any:
    for _ in range(times):
        array = function(array)
    return array


def _warn(message: str) -> None:
    if not torch.compiler.is_compiling():
        warnings.warn(message, stacklevel=5)


_FRAMEWORK: Framework = Framework(
    torch,
    _apply,
    _array,
    joined=_joined,
    known=_known,
    detached=lambda array: array.detach(),
    is_array=torch.is_tensor,
    is_complex=torch.is_complex,
    is_remote=lambda array: array.device.type != "cpu",
    is_eager=_is_eager,
    static=_static,
    constant=lambda like, *which: _constant(like.dtype, like.device, *which),
    fuse=lambda function, *rest: function(_FRAMEWORK, *rest),
    by_shares=lambda function, arrays, *_: function(*arrays),
    einsum=_einsum,
    moveaxis=torch.movedim,
    # Its gradient is quicker than that of indexing.
    take=lambda array, places: array.gather(-1, places.expand(*array.shape[:-1], -1)),
    parts=lambda array: array.unbind(-1),
    repeat=_repeat,
    split=torch.split,
    warn=_warn,
)
torch.library.define(_NAME, "(Tensor? x, Tensor? p, str kind, str key, int after, int option) -> Tensor")
torch.library.impl(_NAME, "cpu", _run)
torch.library.register_fake(_NAME, _outline)
torch.library.register_autograd(_NAME, _Call.backward, setup_context=_Call.setup_context)
torch.library.register_vmap(_NAME, _Call.vmap)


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
    """
    return functions.rotate(_FRAMEWORK, layout, data, (rotation, quaternion, euler), axis, inverse)


def matrix(
    layout: Layout, rotation: Any = None, inverse: bool = False, *, quaternion: Any = None, euler: Any = None
) -> Any:
    """`Layout.matrix`, with the rotation as for `rotate`. With `Layout.spin(j)` this is D."""
    return functions.matrix(_FRAMEWORK, layout, (rotation, quaternion, euler), inverse)


def basis(layout: Layout, directions: Any, spin: Any = 0) -> Any:
    """`Layout.basis`: the spherical harmonics, in any layout. A zero direction gives the degree 0 alone."""
    return functions.basis(_FRAMEWORK, layout, directions, spin)


def evaluate(layout: Layout, data: Any, directions: Any, axis: int = -1) -> Any:
    """`Layout.evaluate`. It holds the harmonics of every direction."""
    return functions.evaluate(_FRAMEWORK, layout, data, directions, axis)


def rotation_to(directions: Any, start: Any = (0, 0, 1)) -> Any:
    """The quaternions (w, x, y, z) of rotations that take `start` to each direction, with finite derivatives.

    They are the shortest turns up to 120 degrees, and jump there. A zero direction gives the identity.
    """
    return functions.rotation_to(_FRAMEWORK, directions, start)


def small_d(j: Any, m: Any, k: Any, theta: Any = None, cos_theta: Any = None) -> Any:
    """d^j_mk, from `theta` or from `cos_theta`, with a gradient in that. All the arguments broadcast."""
    traced = (torch.Tensor, np.ndarray) if torch.compiler.is_compiling() else (torch.Tensor,)
    is_known = not any(isinstance(each, traced) for each in leaves((j, m, k)))
    return functions.small_d(_FRAMEWORK, (j, m, k), is_known, theta, cos_theta)


def synthesis(grid: SphereGrid, layout: Layout, data: Any, axis: int = -1, spin: Any = 0) -> Any:
    """`SphereGrid.synthesis`. The imaginary part of a real field's a_l0 is ignored."""
    return functions.synthesis(_FRAMEWORK, grid, layout, data, axis, spin)


def analysis(
    grid: SphereGrid, layout: Layout, values: Any, spin: Any = 0, iterations: int | None = None
) -> Any:
    """`SphereGrid.analysis` of the maps on the last axes. A map that is not finite gives NaN."""
    return functions.analysis(_FRAMEWORK, grid, layout, values, spin, iterations)


def power(layout: Layout, data: Any, other: Any = None, axis: int = -1) -> Any:
    """`Layout.power`: the spectrum of `data`, or its cross spectrum with `other`."""
    return functions.power(_FRAMEWORK, layout, data, other, axis)


def filter(layout: Layout, data: Any, factors: Any, axis: int = -1) -> Any:
    """`Layout.filter`, with a gradient in `factors` too. Their other axes broadcast against the data's."""
    return functions.filter(_FRAMEWORK, layout, data, factors, axis)
