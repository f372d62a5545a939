"""The transform on SO(3) that a user would piece together from ducc.

It is a spin-weighted transform on the sphere for each k, and an FFT in psi. Its coefficients stay in
ducc's form and its values as [psi, theta, phi]; converting them is not timed.
"""

from collections.abc import Iterator

import ducc0
import numpy as np
from job import Array


class DuccTransform:
    def __init__(self, j_max: int, around: int) -> None:
        self.j_max, self.around, self.orders = j_max, around, range(-j_max, j_max + 1)
        self.sphere = {"lmax": j_max, "geometry": "GL", "nthreads": 1}

    def _maps(self, values: Array, k: int) -> Array:
        """The real and the imaginary part of one plane, as a view."""
        return np.moveaxis(values[k].view(float).reshape(self.j_max + 1, self.around, 2), -1, 0)

    def synthesis(self, alms: list[Array]) -> Array:
        values = np.zeros((self.around, self.j_max + 1, self.around), complex)
        for k, alm in zip(self.orders, alms, strict=True):
            maps = self._maps(values, k)
            for part in [slice(2)] if k else [slice(1), slice(1, 2)]:
                ducc0.sht.synthesis_2d(alm=alm[part], map=maps[part], spin=abs(k), **self.sphere)
            if k < 0:
                maps[1] *= -1
        return ducc0.fft.c2c(values, axes=(0,), out=values, nthreads=1)

    def analysis(self, values: Array) -> list[Array]:
        planes, alms = ducc0.fft.c2c(values, axes=(0,), forward=False, inorm=2, nthreads=1), []
        for k in self.orders:
            maps = self._maps(planes, k)
            if k < 0:
                maps[1] *= -1
            parts = [maps] if k else [maps[:1], maps[1:]]
            alms.append(np.vstack([ducc0.sht.analysis_2d(map=p, spin=abs(k), **self.sphere) for p in parts]))
        return alms

    def _degrees(self, k: int) -> Iterator[tuple[int, Array, Array, float]]:
        """Each j, with the places and the signs (-1)^m of its m >= 0, and ducc's normalisation."""
        for j in range(abs(k), self.j_max + 1):
            m = np.arange(j + 1)
            norm = np.sqrt((2 * j + 1) / (4 * np.pi)) * (-1 if k else 1)
            yield j, m * (2 * self.j_max + 1 - m) // 2 + j, (-1.0) ** m, norm

    @staticmethod
    def _mirrored(column: Array, j: int, k: int) -> Array:
        """Between the column k < 0 of a function, and the column -k of its conjugate."""
        return column[::-1].conj() * (-1.0) ** (np.arange(-j, j + 1) + k) if k < 0 else column

    def to_alms(self, matrices: list[Array]) -> list[Array]:
        alms = [np.zeros((2, (self.j_max + 1) * (self.j_max + 2) // 2), complex) for _ in self.orders]
        for k, alm in zip(self.orders, alms, strict=True):
            for j, places, signs, norm in self._degrees(k):
                column = self._mirrored(matrices[j][:, j + k], j, k) / norm
                plus, minus = column[j::-1] * signs, column[j:].conj()
                alm[:, places] = (plus + minus) / 2, (plus - minus) / 2j
        return alms

    def to_matrices(self, alms: list[Array]) -> list[Array]:
        matrices = [np.zeros((2 * j + 1, 2 * j + 1), complex) for j in range(self.j_max + 1)]
        for k, (e, b) in zip(self.orders, alms, strict=True):
            for j, places, signs, norm in self._degrees(k):
                plus, minus = (e[places] + 1j * b[places]) * signs, (e[places] - 1j * b[places]).conj()
                matrices[j][:, j + k] = self._mirrored(np.concatenate([plus[:0:-1], minus]), j, k) * norm
        return matrices
