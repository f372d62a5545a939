"""One layer of an equivariant network, in JAX. It turns each edge's features to the edge's axis and back.

pip install ".[jax]"
python examples/edge_layer.py

Along the axis, only turns about z are left. Anything that mixes entries of the same m commutes with those.
"""

import jax
import jax.numpy as jnp
import numpy as np
from wigner_rs import Layout, Rotation
from wigner_rs.jax import rotate, rotation_to

LAYOUT, CHANNELS = Layout.real_harmonics(2), 8
ORDERS = abs(LAYOUT.m).astype(int)


@jax.jit
def layer(weights: jax.Array, features: jax.Array, edges: jax.Array) -> jax.Array:
    """For weights (order, channel, channel), features (edge, entry, channel) and edges (edge, 3)."""
    turn = rotation_to(edges)
    along = rotate(LAYOUT, features, quaternion=turn, axis=1, inverse=True)
    mixed = jnp.einsum("eic,icd->eid", along, weights[ORDERS])
    return rotate(LAYOUT, mixed, quaternion=turn, axis=1)


def equivariance_error() -> float:
    """How far turning the inputs is from turning the output."""
    normal, turn = np.random.default_rng(0).normal, Rotation.from_euler(0.3, 1.1, 0.7)
    weights, features = normal(size=(3, CHANNELS, CHANNELS)), normal(size=(50, *LAYOUT.shape, CHANNELS))
    edges = np.vstack([[0, 0, 1], [0, 0, -1], normal(size=(48, 3))])
    before = layer(weights, LAYOUT.rotate(features, turn, axis=1), edges @ turn.to_matrix().T)
    return float(abs(before - LAYOUT.rotate(layer(weights, features, edges), turn, axis=1)).max())


if __name__ == "__main__":
    print("the layer is equivariant to", equivariance_error())
