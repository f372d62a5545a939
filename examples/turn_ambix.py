"""Turns the sound field of an AmbiX .wav by z-y-z Euler angles in degrees. This one turns it to the left:

python turn_ambix.py scene.wav turned.wav 90 0 0
"""

import sys
from math import isqrt

import soundfile
from wigner_rs import Layout, Rotation


def main(source: str, result: str, *angles: str) -> None:
    turn = Rotation.from_euler(*map(float, angles), degrees=True)
    with soundfile.SoundFile(source) as given:
        layout = Layout.ambix(isqrt(given.channels) - 1)
        # Turning can raise a channel past full scale, which only floats hold.
        with soundfile.SoundFile(result, "w", given.samplerate, given.channels, "FLOAT") as turned:
            for block in given.blocks(1 << 16, dtype="float32", always_2d=True):
                turned.write(layout.rotate(block, turn))


if __name__ == "__main__":
    main(*sys.argv[1:])
