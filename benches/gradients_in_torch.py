"""Times wigner_rs.torch, beside other libraries and code by hand. `benches/peers torch` runs this."""

from functools import partial
from typing import Any

import edge_layer
import torch
import torch_harmonics
import wigner_rs.torch as wt
from e3nn import o3
from wigner_rs import Layout, SphereGrid


def layer(is_compiled: bool) -> None:
    def block(degree: int, alpha: torch.Tensor, beta: torch.Tensor) -> torch.Tensor:
        return o3.wigner_D(degree, alpha, beta, 0 * beta)

    contenders = {"ours": partial(edge_layer.ours, wt), "Z J Z J": edge_layer.by_hand(torch)}
    energies: dict[str, Any] = {peer: partial(edge_layer.energy, each) for peer, each in contenders.items()}
    if is_compiled:
        energies = {peer: torch.compile(each, fullgraph=True) for peer, each in energies.items()}
    # e3nn's time is in matrix_exp, which compiling does not change.
    energies["e3nn"] = partial(edge_layer.energy, partial(edge_layer.by_blocks, torch, block))
    weights, edges, features = map(torch.tensor, edge_layer.inputs())
    arrays = weights.requires_grad_(), edges.requires_grad_(), features

    def value(energy: Any) -> torch.Tensor:
        with torch.no_grad():
            return energy(*arrays)

    def forces(energy: Any, create_graph: bool = False) -> torch.Tensor:
        return torch.autograd.grad(energy(*arrays), edges, create_graph=create_graph)[0]

    def training(energy: Any) -> torch.Tensor:
        return torch.autograd.grad((forces(energy, True) ** 2).sum(), weights)[0]

    # PyTorch cannot differentiate a compiled function twice.
    jobs = {"energy": value, "forces": forces} | ({} if is_compiled else {"training on forces": training})
    for name, job in jobs.items():
        calls = {peer: partial(job, energy) for peer, energy in energies.items()}
        edge_layer.race(f"an edge layer, {'compiled' if is_compiled else 'eager'}: {name}", calls)


def many_copies() -> None:
    irreps = o3.Irreps("32x0e + 32x1o + 32x2e + 32x3o + 32x4e")
    layout, target, x = (
        Layout.e3nn(str(irreps)),
        torch.randn(5000, 800),
        torch.randn(5000, 800).requires_grad_(),
    )
    q = torch.nn.functional.normalize(torch.randn(5000, 4)).requires_grad_()

    def ours() -> torch.Tensor:
        return wt.rotate(layout, x, quaternion=q)

    def theirs() -> torch.Tensor:
        """A degree at a time. The one matrix of `Irreps.D_from_quaternion` would take 13 GB."""
        angles = o3.quaternion_to_angles(q)
        parts = [
            x[:, entries].unflatten(1, (copies, -1)) @ irrep.D_from_angles(*angles).mT
            for (copies, irrep), entries in zip(irreps, irreps.slices(), strict=True)
        ]
        return torch.cat([part.flatten(1) for part in parts], 1)

    def gradient(turn: Any) -> torch.Tensor:
        return torch.autograd.grad((turn() * target).sum(), (x, q))[0]

    calls = {"ours": partial(gradient, ours), "e3nn": partial(gradient, theirs)}
    edge_layer.race("5,000 feature vectors, with both gradients", calls)


def convolution(l_max: int, dtype: torch.dtype = torch.float32, channels: int = 16) -> None:
    shape = l_max + 1, 2 * l_max + 2
    grid, layout = SphereGrid(shape), Layout.healpy(l_max)
    sizes = {"lmax": l_max + 1, "mmax": l_max + 1, "grid": "legendre-gauss"}
    forth = torch_harmonics.RealSHT(*shape, **sizes).to(dtype)
    back = torch_harmonics.InverseRealSHT(*shape, **sizes).to(dtype)
    maps, target = torch.randn(2, channels, *shape, dtype=dtype)
    given = maps.requires_grad_(), torch.rand(channels, l_max + 1, dtype=dtype).requires_grad_()

    def ours(maps: torch.Tensor, factors: torch.Tensor) -> torch.Tensor:
        return wt.synthesis(grid, layout, wt.filter(layout, wt.analysis(grid, layout, maps), factors))

    def theirs(maps: torch.Tensor, factors: torch.Tensor) -> torch.Tensor:
        return back(forth(maps) * factors[..., None])

    def gradient(layer: Any) -> torch.Tensor:
        return torch.autograd.grad(layer(*given), given, target)[0]

    calls = {"ours": partial(gradient, ours), "torch-harmonics": partial(gradient, theirs)}
    edge_layer.race(f"a convolution of {channels} maps with both gradients, l_max = {l_max}", calls)


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.manual_seed(19)
    many_copies()
    layer(is_compiled=False)
    layer(is_compiled=True)
    for l_max in 63, 127, 255:
        convolution(l_max)
