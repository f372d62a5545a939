"""Learns the beam that has blurred some maps, through a spherical convolution in JAX.

pip install ".[jax]"
python examples/learn_beam.py
"""

import jax
import jax.numpy as jnp
import numpy as np
import wigner_rs.jax as wj
from wigner_rs import Layout, SphereGrid

GRID, LAYOUT = SphereGrid((33, 64), "poles"), Layout.real_harmonics(31)
BEAM = np.exp(-np.arange(32) * np.arange(1, 33) / 400)
SKIES = np.random.default_rng(1).normal(size=(8, *LAYOUT.shape))
SHARP, BLURRED = GRID.synthesis(LAYOUT, SKIES), GRID.synthesis(LAYOUT, LAYOUT.filter(SKIES, BEAM))


def convolve(maps: jax.Array, factors: jax.Array) -> jax.Array:
    return wj.synthesis(GRID, LAYOUT, wj.filter(LAYOUT, wj.analysis(GRID, LAYOUT, maps), factors))


def loss(factors: jax.Array) -> jax.Array:
    """A spectral loss, in which each degree counts alike however many orders it has."""
    miss = wj.analysis(GRID, LAYOUT, convolve(jnp.asarray(SHARP), factors) - BLURRED)
    return jnp.sum(wj.power(LAYOUT, miss).mean(0) / (2 * jnp.arange(32) + 1))


def learn() -> jax.Array:
    factors, slope = jnp.ones(32), jax.jit(jax.grad(loss))
    for _ in range(100):
        factors -= 0.3 * slope(factors)
    return factors


if __name__ == "__main__":
    print("the largest error of the beam is", abs(learn() - BEAM).max())
