"""Draws a field on the sphere, before and after a rotation.

pip install matplotlib
python examples/turn_a_field.py docs/figures/field.png
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from wigner_rs import Layout, Rotation


def main(path: str) -> None:
    layout = Layout.real_harmonics(40)
    # Blurred spots in the shape of an F, which shows any turn.
    marks = [(-1, z) for z in range(-3, 4)] + [(0, 3), (1, 3), (2, 3), (0, 0), (1, 0)]
    spots = layout.point_source([(5.5, y, z) for y, z in marks])
    field = spots.sum(axis=0) * np.exp(-((layout.l / 20) ** 2))
    turned = layout.rotate(field, Rotation.from_axis_angle([1, 0.3, 0.3], 60, degrees=True))

    z, y = np.mgrid[1:-1:400j, -1:1:400j]
    inside = y**2 + z**2 < 1
    directions = np.stack([np.sqrt(abs(1 - y**2 - z**2)), y, z], axis=-1)
    figure = Figure(figsize=(5, 2.7), layout="constrained")
    panels = zip(figure.subplots(1, 2), [field, turned], ["a field", "after layout.rotate"], strict=True)
    for axes, coefficients, title in panels:
        axes.imshow(np.where(inside, layout.evaluate(coefficients, directions), np.nan), cmap="cividis")
        axes.set_title(title)
        axes.set_axis_off()
    figure.savefig(path, dpi=100)


if __name__ == "__main__":
    main(sys.argv[1])
