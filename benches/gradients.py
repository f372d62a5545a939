"""Times a value with both gradients in JAX, beside compiled e3nn-jax. `benches/peers gradients` runs this."""

from time import perf_counter

import e3nn_jax
import jax
import numpy as np
from rotation_grid import fastest
from wigner_rs import Layout
from wigner_rs.jax import rotate

IRREPS, ITEMS = "32x0e + 32x1o + 32x2e + 32x3o + 32x4e", 5000
LAYOUT = Layout.e3nn(IRREPS)


def ours(x: jax.Array, q: jax.Array) -> jax.Array:
    return rotate(LAYOUT, x, quaternion=q)


def theirs(x: jax.Array, q: jax.Array) -> jax.Array:
    return jax.vmap(lambda x, q: e3nn_jax.IrrepsArray(IRREPS, x).transform_by_quaternion(q).array)(x, q)


def main() -> None:
    random = np.random.default_rng(19)
    x, target, q = (jax.numpy.asarray(random.normal(size=(ITEMS, n))) for n in (800, 800, 4))
    q /= jax.numpy.linalg.norm(q, axis=1, keepdims=True)
    own, other = (
        jax.jit(jax.value_and_grad(lambda x, q, t, turn=turn: (turn(x, q) * t).sum(), (0, 1)))
        for turn in (ours, theirs)
    )
    if np.median(abs(own(x, q, target)[1][0] - other(x, q, target)[1][0])) > 1e-4:
        raise SystemExit("e3nn-jax disagrees with us")
    times = fastest(*(lambda call=call: jax.block_until_ready(call(x, q, target)) for call in (own, other)))
    print(f"{1e3 * times[0]:.0f} ms, {times[1] / times[0]:.2f}x as fast as e3nn-jax")

    layout, start = Layout.real_harmonics(50), perf_counter()
    jax.jit(jax.grad(lambda q: rotate(layout, np.ones(layout.shape), quaternion=q).sum()))(
        q[0]
    ).block_until_ready()
    print(f"the first gradient at degree 50 takes {perf_counter() - start:.2f} s")


if __name__ == "__main__":
    main()
