"""Angles that carry a unit of astropy or pint. Neither package is imported."""

from typing import Any

import numpy as np

# Older compilers of PyTorch can follow neither a set of types nor their union.
_PLAIN, _SEQUENCES = (float, int), (list, tuple)


def in_radians(name: str, value: Any) -> Any:
    """`value` without its unit, in lists too. Whatever has no unit is radians already."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, _SEQUENCES):
        is_plain = all(type(each) in _PLAIN for each in value)
        return value if is_plain else [in_radians(name, each) for each in value]
    if type(value) is np.ndarray:
        return in_radians(name, value.tolist()) if value.dtype == object and value.size else value
    if hasattr(value, "m_as"):
        return _from_pint(name, value)
    if hasattr(getattr(value, "unit", None), "physical_type"):
        return _from_astropy(name, value)
    return value


def has_unit(value: Any) -> bool:
    """Whether `in_radians` would find one."""
    if isinstance(value, _SEQUENCES):
        return any(map(has_unit, value))
    return hasattr(value, "m_as") or hasattr(getattr(value, "unit", None), "physical_type")


def _no_angle(name: str, unit: object) -> ValueError:
    return ValueError(f"{name} has the unit {unit}, but must be an angle")


def _from_astropy(name: str, value: Any) -> Any:
    unit = value.unit
    if np.any(getattr(value, "mask", False)):
        raise ValueError(f"{name} has masked elements: fill or remove them first")
    if unit == "":
        return np.asarray(value)
    if not unit.is_equivalent("rad"):
        raise _no_angle(name, unit)
    return _widened(value) * unit.to("rad")


def _from_pint(name: str, value: Any) -> Any:
    # To pint an angle has no dimension, like a percentage: only its root unit tells them apart.
    one = (1.0 * value.units).to_root_units()
    if str(value.units) not in ("", "dimensionless") and dict(one.unit_items()) != {"radian": 1}:
        raise _no_angle(name, value.units)
    return _widened(value.magnitude) * one.magnitude


def _widened(value: Any) -> Any:
    """Without a unit, and wide enough that scaling loses no digits of a float32."""
    array = value if np.ma.is_masked(value) else np.asarray(value)
    return array.astype(np.float64) if array.dtype.char in "ef" else array
