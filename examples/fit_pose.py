"""Recovers a rotation by gradient descent from the identity, in JAX.

pip install ".[jax]"
python examples/fit_pose.py
"""

import jax
import jax.numpy as jnp
import numpy as np
from wigner_rs import Layout, Rotation
from wigner_rs.jax import rotate

LAYOUT, TRUTH = Layout.real_harmonics(3), Rotation.from_axis_angle([1, 2, 3], 0.8)
SHAPES = np.random.default_rng(1).normal(size=(4, *LAYOUT.shape))
SEEN = LAYOUT.rotate(SHAPES, TRUTH)


def loss(quaternion: jax.Array) -> jax.Array:
    return jnp.mean((rotate(LAYOUT, SHAPES, quaternion=quaternion) - SEEN) ** 2)


def fit() -> Rotation:
    quaternion, slope = jnp.array([1.0, 0, 0, 0]), jax.jit(jax.grad(loss))
    for _ in range(100):
        quaternion -= 0.02 * slope(quaternion)
    return Rotation.from_quaternion(quaternion)


if __name__ == "__main__":
    print("found", fit().to_euler(), "for", TRUTH.to_euler())
