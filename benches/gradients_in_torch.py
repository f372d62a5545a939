"""Times a value with both gradients in PyTorch, beside e3nn. `benches/peers torch` runs this."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import torch
from e3nn import o3
from wigner_rs import Layout
from wigner_rs.torch import rotate

IRREPS, ITEMS = "32x0e + 32x1o + 32x2e + 32x3o + 32x4e", 5000
LAYOUT = Layout.e3nn(IRREPS)
Turn = Callable[[torch.Tensor, torch.Tensor], torch.Tensor]


def ours(x: torch.Tensor, q: torch.Tensor) -> torch.Tensor:
    return rotate(LAYOUT, x, quaternion=q)


def theirs(x: torch.Tensor, q: torch.Tensor) -> torch.Tensor:
    """A degree at a time. The one matrix of `Irreps.D_from_quaternion` would take 13 GB."""
    irreps = o3.Irreps(IRREPS)
    angles = o3.quaternion_to_angles(q)
    parts = [
        x[:, entries].unflatten(1, (copies, -1)) @ irrep.D_from_angles(*angles).mT
        for (copies, irrep), entries in zip(irreps, irreps.slices(), strict=True)
    ]
    return torch.cat([part.flatten(1) for part in parts], 1)


def main() -> None:
    torch.set_num_threads(1)
    torch.manual_seed(19)
    target = torch.randn(ITEMS, 800)
    x = torch.randn(ITEMS, 800, requires_grad=True)
    q = torch.nn.functional.normalize(torch.randn(ITEMS, 4)).requires_grad_()

    def gradients(turn: Turn) -> tuple[torch.Tensor, ...]:
        return torch.autograd.grad((turn(x, q) * target).sum(), (x, q))

    def seconds(call: Callable[[], object]) -> float:
        start = perf_counter()
        call()
        return perf_counter() - start

    if (gradients(ours)[0] - gradients(theirs)[0]).abs().median() > 1e-4:
        raise SystemExit("e3nn disagrees with us")
    rounds = [[seconds(partial(gradients, turn)) for turn in (ours, theirs)] for _ in range(5)]
    own, other = map(min, zip(*rounds, strict=True))
    print(f"{1e3 * own:.0f} ms, {other / own:.2f}x as fast as e3nn")


if __name__ == "__main__":
    main()
