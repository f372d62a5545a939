"""What `wigner_rs.jax` and `wigner_rs.torch` share.

`steps.py` has five steps, each one call of the library on NumPy arrays. `rules.py` gives their derivatives
in terms of the same steps, so every order follows. `functions.py` makes the public functions of them. A
framework supplies its array functions, and a way to run a step.
"""
