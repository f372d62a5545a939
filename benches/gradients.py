"""Times wigner_rs.jax beside e3nn-jax and code written by hand. `benches/peers gradients` runs this."""

from collections.abc import Callable
from functools import partial
from time import perf_counter
from typing import Any

import e3nn_jax
import edge_layer
import jax
import jax.numpy as jnp
import numpy as np
import wigner_rs.jax as wj
from wigner_rs import Layout

RANDOM = np.random.default_rng(19)


def noise(*shape: int) -> jax.Array:
    return jnp.asarray(RANDOM.normal(size=shape))


def race(name: str, contenders: dict[str, Any], job: Callable[..., Any], *arrays: jax.Array) -> None:
    """`job` takes a contender, and then the arrays."""
    compiled = {peer: jax.jit(partial(job, contender)) for peer, contender in contenders.items()}
    edge_layer.race(
        name, {peer: lambda c=call: c(*arrays).block_until_ready() for peer, call in compiled.items()}
    )


def layer() -> None:
    def block(degree: int, alpha: jax.Array, beta: jax.Array) -> jax.Array:
        return e3nn_jax.Irrep(edge_layer.IRREPS[degree]).D_from_angles(alpha, beta, 0 * beta)

    contenders = {
        "ours": partial(edge_layer.ours, wj),
        "e3nn-jax": partial(edge_layer.by_blocks, jnp, block),
        "Z J Z J": edge_layer.by_hand(jnp),
    }
    forces = jax.grad(edge_layer.energy, 2)
    training = jax.grad(lambda *arguments: (forces(*arguments) ** 2).sum(), 1)
    for name, job in [("energy", edge_layer.energy), ("forces", forces), ("training on forces", training)]:
        race(f"an edge layer: {name}", contenders, job, *map(jnp.asarray, edge_layer.inputs()))


def many_copies() -> None:
    irreps = "32x0e + 32x1o + 32x2e + 32x3o + 32x4e"
    contenders = {
        "ours": lambda x, q: wj.rotate(Layout.e3nn(irreps), x, quaternion=q),
        "e3nn-jax": jax.vmap(lambda x, q: e3nn_jax.IrrepsArray(irreps, x).transform_by_quaternion(q).array),
    }

    def job(turn: Any, x: jax.Array, q: jax.Array, target: jax.Array) -> jax.Array:
        def loss(x: jax.Array, q: jax.Array) -> jax.Array:
            return (turn(x, q / jnp.linalg.norm(q, axis=1, keepdims=True)) * target).sum()

        value, (of_x, of_q) = jax.value_and_grad(loss, (0, 1))(x, q)
        return of_x.at[0, 0].add(1e-9 * (value + of_q.sum()))

    race(
        "5,000 feature vectors, with both gradients",
        contenders,
        job,
        *(noise(5000, n) for n in (800, 4, 800)),
    )


def harmonics() -> None:
    layout = Layout.e3nn("0e + 1o + 2e + 3o")
    contenders = {
        "ours": partial(wj.basis, layout),
        "e3nn-jax": lambda edges: e3nn_jax.sh([0, 1, 2, 3], edges, True, "integral"),
    }
    edges, weights = noise(20_000, 3), noise(20_000, 16)
    race("basis at 20,000 edges", contenders, lambda basis, edges: basis(edges), edges)
    slopes = jax.grad(lambda basis, edges, weights: (basis(edges) * weights).sum(), 1)
    race("its gradient", contenders, slopes, edges, weights)


def written_out(point: jax.Array) -> jax.Array:
    """The harmonics of degree 3."""
    x, y, z = point / jnp.sqrt((point * point).sum())
    a, b, c = np.sqrt(np.array([35 / 32, 21 / 32, 105 / 16]) / np.pi)
    tilted, middle = 5 * z * z - 1, np.sqrt(7 / 16 / np.pi) * z * (5 * z * z - 3)
    sines = a * y * (3 * x * x - y * y), 2 * c * x * y * z, b * y * tilted
    return jnp.stack([*sines, middle, b * x * tilted, c * z * (x * x - y * y), a * x * (x * x - 3 * y * y)])


def scanning() -> None:
    layout = Layout.from_entries([3] * 7, range(-3, 4), "no-condon-shortley")
    contenders = {
        "ours": partial(wj.evaluate, layout),
        "polynomials": lambda c, point: written_out(point) @ c,
    }

    def descend(potential: Any, c: jax.Array, start: jax.Array) -> jax.Array:
        return jax.lax.scan(
            lambda p, _: (p - 1e-3 * jax.grad(potential, 1)(c, p), None), start, length=10_000
        )[0]

    race("10,000 steps of lax.scan on a gradient", contenders, descend, noise(7), noise(3))


def first_calls() -> None:
    for degree in 8, 50:
        layout, start = Layout.real_harmonics(degree), perf_counter()
        slopes = jax.jit(jax.grad(lambda q, a=layout: wj.rotate(a, np.ones(a.shape), quaternion=q).sum()))
        slopes(noise(4)).block_until_ready()
        print(f"The first gradient at degree {degree} takes {perf_counter() - start:.1f} s.")


if __name__ == "__main__":
    for job in first_calls, layer, many_copies, harmonics, scanning:
        job()
