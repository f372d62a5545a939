"""What the tests of JAX and of PyTorch share: each case is a function, its arguments and its plain value."""

import numpy as np
import wigner_rs as w
from wigner_rs import Layout, Rotation

RANDOM = np.random.default_rng(19)
LAYOUTS = {
    "e3nn": Layout.e3nn("1o + 2x2e"),
    "fuma": Layout.fuma(2),
    "half": Layout.spin(1.5, parity=-1),
    "cilm": Layout.shtools(1, "unnorm", kind="complex"),
}
#: Each stack holds the identity, a half turn, and one more: for matrices a stretched mirror.
FORMS = {
    "rotation": (
        np.array([np.eye(3), np.diag([1.0, -1, -1]), -np.eye(3) + RANDOM.random((3, 3)) / 3]),
        Rotation.nearest,
    ),
    "quaternion": (np.array([[1.0, 0, 0, 0], [0, 0, 2, 0], [-1, 2, 3, 4]]), Rotation.from_quaternion),
    "euler": (
        np.array([[0, 0, 0], [0, np.pi, 0], [0.3, 1.1, 7]]).T,
        lambda angles: Rotation.from_euler(*angles),
    ),
}
POLES = np.array([[0, 0, 2.0], [0, 0, -1], [1, 2, 3]])


def noise(layout, before, after):
    shape = (*before, *layout.shape, *after)
    return RANDOM.normal(size=shape) + (
        1j * RANDOM.normal(size=shape) if layout.generators().dtype == complex else 0
    )


def cases(ours):
    for name, layout in LAYOUTS.items():
        for form, (numbers, plain) in FORMS.items():
            # The sign of a matrix's half turn jumps at half-integer spin, so that has no slope.
            numbers = numbers[::2] if (name, form) == ("half", "rotation") else numbers
            data = noise(layout, (1,), (2,))

            def rotate(x, p, layout=layout, form=form):
                return ours.rotate(layout, x, axis=1, **{form: p})

            yield (
                f"rotate-{name}-{form}",
                rotate,
                (data, numbers),
                layout.rotate(data, plain(numbers), axis=1),
            )
    for name in ["fuma", "cilm"]:
        layout, data = LAYOUTS[name], noise(LAYOUTS[name], (2, 1), ())
        arguments = data, POLES[None]
        yield (
            f"evaluate-{name}",
            lambda *a, layout=layout: ours.evaluate(layout, *a),
            arguments,
            layout.evaluate(*arguments),
        )
    angles = FORMS["euler"][0]
    yield "matrix", lambda p: ours.matrix(Layout.spin(1), euler=p), (angles,), w.big_d_matrix(1, *angles)
    m = [[2.5], [-0.5]]
    yield "small_d", lambda t: ours.small_d(2.5, m, 1.5, t), (angles[1],), w.small_d(2.5, m, 1.5, angles[1])
