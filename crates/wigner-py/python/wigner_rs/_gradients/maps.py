"""The transforms on a grid in a framework's own operations, and what goes degree by degree.

See `map_tables.py` for the steps. Adjoints are those of the inner product Re <a, b>.
"""

from typing import Any

from .._grid import ANALYSIS, ANALYSIS_TRANSPOSE, SYNTHESIS, SYNTHESIS_TRANSPOSE
from .framework import Framework


def _flat(array: Any, rank: int) -> Any:
    """With its last `rank` axes as one."""
    length = 1
    for side in array.shape[array.ndim - rank :]:
        length *= side
    return array.reshape(*array.shape[: array.ndim - rank], length)


def _times(array: Any, table: Any) -> Any:
    """JAX can be told to refuse a product of arrays whose ranks differ."""
    return array * table.reshape(*(1,) * (array.ndim - table.ndim), *table.shape)


def _complex(f: Framework, real: Any, imaginary: Any) -> Any:
    """PyTorch 2.7 cannot compile the gradient of `1j * imaginary`, nor that of `torch.complex` here."""
    return real + f.array(1j, f.xp.promote_types(real.dtype, f.xp.complex64), real) * imaginary


def taken(f: Framework, array: Any, places: Any) -> Any:
    """Elements of the last axis. With places on several axes, JAX 0.6.0 would fold a constant wrongly."""
    return f.take(array, places.reshape(-1)).reshape(*array.shape[:-1], *places.shape)


def _gathered(f: Framework, array: Any, places: Any) -> Any:
    """The same with the places counted from 1. The place 0 gives zero."""
    return taken(f, f.xp.concatenate([f.xp.zeros_like(array[..., :1]), array], -1), places)


def _linked(f: Framework, key: str, operation: int, array: Any) -> Any:
    terms = _gathered(f, array, f.constant(array, "links", key, operation, False))
    return _times(terms, f.constant(array, "links", key, operation, True)).sum(-1)


def _legendre(f: Framework, product: str, key: str, is_analysis: bool, array: Any) -> Any:
    parts = f.xp.stack([array.real, array.imag])
    parts = f.einsum(product, parts, f.constant(parts, "legendre", key, is_analysis))
    return _complex(f, parts[0], parts[1])


def _hankel(f: Framework, key: str, array: Any) -> Any:
    """The sums over i of array[i] c(m + i), which serve both directions."""
    spectrum = f.xp.fft.fft(array, f.static("fft_length", key))
    return f.xp.fft.fft(_times(spectrum, f.constant(array, "chirp", key, "sums", False)))


def _to_maps(f: Framework, key: str, operation: int, data: Any) -> Any:
    (entries, is_complex), (shape, has_complex_values) = f.static("sides", key)
    is_analysis, orders = operation == ANALYSIS_TRANSPOSE, f.static("sizes", key)[1]
    reals = _flat(data, len(entries))
    a = _linked(f, key, operation, f.xp.concatenate([reals.real, reals.imag], -1) if is_complex else reals)
    a = a.reshape(*a.shape[:-1], orders, a.shape[-1] // orders)
    by_ring = _legendre(f, "...ml,mrl->...rm", key, is_analysis, a)
    sums = _hankel(f, key, _times(by_ring, f.constant(a, "chirp", key, "orders", False)))
    values = _flat(_times(sums, f.constant(a, "chirp", key, "points", is_analysis)), 2)
    values = f.take(values, f.constant(a, "places_of_points", key, True))
    if not has_complex_values:
        values = (
            f.xp.concatenate([values.real, values.imag], -1) if f.static("sizes", key)[3] else values.real
        )
    return values.reshape(*values.shape[:-1], *shape)


def _to_entries(f: Framework, key: str, operation: int, maps: Any) -> Any:
    (entries, is_complex), (shape, _) = f.static("sides", key)
    is_analysis, (_, orders, rings, is_pair) = operation == ANALYSIS, f.static("sizes", key)
    values = _flat(maps, len(shape))
    half = values.shape[-1] // 2
    # The adjoint is the conjugate of the transpose of the conjugate.
    values = _complex(f, values[..., :half], -values[..., half:]) if is_pair else values.conj()
    lines = _gathered(f, values, f.constant(values, "places_of_points", key, False))
    lines = lines.reshape(*lines.shape[:-1], rings, lines.shape[-1] // rings)
    sums = _hankel(f, key, _times(lines, f.constant(lines, "chirp", key, "points", is_analysis)))[
        ..., :orders
    ]
    by_ring = _times(sums, f.constant(sums, "chirp", key, "orders", False))
    a = _legendre(f, "...rm,mrl->...ml", key, is_analysis, by_ring).conj()
    reals = _linked(f, key, operation, _flat(a, 2)).real
    half = reals.shape[-1] // 2
    result = _complex(f, reals[..., :half], reals[..., half:]) if is_complex else reals
    return result.reshape(*result.shape[:-1], *entries)


def transform(f: Framework, key: str, operation: int, array: Any) -> Any:
    """One of the four operations of `_grid.py`, on the last axes."""
    to_maps = operation in (SYNTHESIS, ANALYSIS_TRANSPOSE)
    forth, back = (_to_maps, _to_entries) if to_maps else (_to_entries, _to_maps)
    result = forth(f, key, operation, array)
    if operation in (ANALYSIS, ANALYSIS_TRANSPOSE):
        for _ in range(f.static("sizes", key)[0]):
            rest = array - back(f, key, SYNTHESIS_TRANSPOSE if to_maps else SYNTHESIS, result)
            result = result + forth(f, key, operation, rest)
    return result


def power(f: Framework, key: str, rank: int, data: Any, other: Any) -> Any:
    """The layout has the last `rank` axes."""
    places = f.constant(data, "entries_of_degrees", key)
    # Each factor is scaled first, since their product might be out of range.
    a, b = (_gathered(f, _flat(each, rank), places) for each in (data, other))
    weights = f.constant(a.real, "root_weights", key)
    return (_times(a, weights) * _times(b, weights).conj()).real.sum(-1)
