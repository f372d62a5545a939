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


def awkward_quaternions():
    """The identity, half turns, both poles, both sides of the seams between the charts, and any other."""
    seams = [np.arccos(sign * 0.707) + step for sign in (1, -1) for step in (-1e-9, 1e-9)]
    tilted = Rotation.from_euler(0.4, [0, np.pi, *seams, 1.1], -0.9).to_quaternion()
    return np.vstack([np.eye(4), -np.eye(4)[0], 3 * tilted])


def on_both_paths(ours):
    """Functions of one small real array, at the last degree that takes the tables, and at the next."""
    for degree in 12, 13:
        layout = Layout.from_entries(
            [0] + [degree] * (2 * degree + 1),
            [0, *range(-degree, degree + 1)],
            "condon-shortley",
            np.arange(2 * degree + 2) + 1,
        )
        data, quaternions = noise(layout, (), ()), awkward_quaternions()
        matrices = np.array([np.eye(3), -np.eye(3), np.diag([1.0, 1, -1]), FORMS["rotation"][0][2]])
        directions = np.vstack([POLES, [1, 0, 0]])
        for name, call, points, plain in [
            (
                "quaternion",
                lambda p, a=layout, x=data: ours.rotate(a, x, quaternion=p),
                quaternions,
                lambda p, a=layout, x=data: a.rotate(x, Rotation.from_quaternion(p)),
            ),
            (
                "inverse",
                lambda p, a=layout: ours.matrix(a, None, True, euler=tuple(p))[3],
                FORMS["euler"][0].T,
                lambda p, a=layout: a.matrix(Rotation.from_euler(*p).inverse())[3],
            ),
            (
                "mirrors",
                lambda p, a=layout, x=data: ours.rotate(a, x, p),
                matrices,
                lambda p, a=layout, x=data: a.rotate(x, Rotation.nearest(p)),
            ),
            ("basis", lambda p, a=layout: ours.basis(a, p), directions, layout.basis),
            (
                "small_d",
                lambda p, j=degree: ours.small_d(j, [1, -j], 2, p),
                np.array([[0.0], [np.pi], [1]]),
                lambda p, j=degree: w.small_d(j, [1, -j], 2, p),
            ),
        ]:
            yield f"{name}-{degree}", call, points, plain


def differences(function, point, step=1e-4):
    """The Jacobian, by central differences of fourth order."""

    def along(change):
        at = [function(point + times * step * change.reshape(point.shape)) for times in (-2, -1, 1, 2)]
        return (at[0] - 8 * at[1] + 8 * at[2] - at[3]) / (12 * step)

    columns = np.stack([along(change) for change in np.eye(point.size)], -1)
    return columns.reshape(*columns.shape[:-1], *point.shape)


def assert_near(found, expected, share):
    found = np.asarray(found)
    assert found.shape == np.shape(expected)
    assert abs(found - expected).max() <= share * max(1, np.abs(expected).max())
