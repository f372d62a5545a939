"""Settings that must be made before any test module is imported."""

import os
from importlib.metadata import PackageNotFoundError, version

try:
    JAX = tuple(map(int, version("jaxlib").split(".")[:2]))
except PackageNotFoundError:
    JAX = None

# Compiling is nearly all of the JAX tests' time, and XLA's older emitters take a third of it.
# Later versions have dropped the flag, and abort on it.
if JAX and JAX <= (0, 10):
    os.environ["XLA_FLAGS"] = os.environ.get("XLA_FLAGS", "") + " --xla_cpu_use_fusion_emitters=false"
