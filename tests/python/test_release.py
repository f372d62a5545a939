"""The script that publishes the crates, against a stand-in for the registry."""

import runpy
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCRIPT = runpy.run_path(str(ROOT / ".github/publish-crates"))


def test_each_crate_follows_what_it_needs(monkeypatch):
    monkeypatch.chdir(ROOT)
    order = SCRIPT["crates_in_order"]()
    chain = [
        f"wigner-{name}" for name in ["core", "methods", "rotation", "transform", "layout", "big-d", "cli"]
    ]
    assert [name for name in order if name in chain] == chain
    assert "wigner-py" not in order


@pytest.mark.parametrize(
    ("answers", "pauses", "is_published"),
    [
        (["crate wigner-core@0.1.0 already exists on the index"], 0, True),
        (["status 429 Too Many Requests", ""], 1, True),
        (["status 429 Too Many Requests"] * 3, 3, False),
        (["status 403 Forbidden"], 0, False),
    ],
)
def test_publishing_waits_skips_or_stops(monkeypatch, answers, pauses, is_published):
    left, waits = [subprocess.CompletedProcess([], 101 if text else 0, "", text) for text in answers], []
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: left.pop(0))
    monkeypatch.setattr(time, "sleep", waits.append)
    if is_published:
        SCRIPT["publish"]("wigner-core")
    else:
        with pytest.raises(SystemExit, match="wigner-core was not published"):
            SCRIPT["publish"]("wigner-core")
    assert (left, len(waits)) == ([], pauses)
