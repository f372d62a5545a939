"""What `wigner_rs.jax` and `wigner_rs.torch` share.

`functions.py` has the public functions. At low degree they run in the framework's own operations, which
are in `operations.py` and `quaternions.py`, on the constants of `tables.py`. At high degree they call the
library: `steps.py` has those calls, and `rules.py` their derivatives in terms of the same calls.
The transforms on a grid call the library on the CPU, and elsewhere take `maps.py` and `map_tables.py`.
"""
