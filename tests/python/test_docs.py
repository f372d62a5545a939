"""The longer examples in the manual, which are fenced as `py`, and those of the classes."""

import doctest
import inspect
import os
import pydoc
import re
import typing
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
import wigner_rs as w
from dask.distributed import Client, LocalCluster

DOCS = Path(__file__).parents[2] / "docs"
TEXTS = {page.relative_to(DOCS).as_posix(): page.read_text("utf-8") for page in sorted(DOCS.rglob("*.md"))}
PAGES = {
    name: re.findall(r"```py\n(.*?)```", text, re.S) for name, text in TEXTS.items() if "```py\n" in text
}
CLASSES = [getattr(w, name) for name in w.__all__ if inspect.isclass(getattr(w, name))]


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run_and_draw_the_pictures_of_their_page(page, tmp_path, monkeypatch):
    """With WIGNER_DRAW set, the pictures replace those of the manual."""
    monkeypatch.chdir(DOCS / "figures" if "WIGNER_DRAW" in os.environ else tmp_path)
    plt.switch_backend("agg")
    names = {}
    for example in PAGES[page]:
        assert "assert " in example
        if "dask" not in example:
            exec(example, names)
    plt.close("all")
    if page.startswith("guides/"):
        (picture,) = re.findall(r"\(\.\./figures/(.*?)\)", TEXTS[page])
        assert Path(picture).exists() and (DOCS / "figures" / picture).exists()


def test_the_reference_has_every_name():
    listed = re.findall(r":: wigner_rs\.(\w+)\n", TEXTS["python-reference.md"])
    assert sorted([*listed, "__version__"]) == sorted(w.__all__)


def test_dask_rotates_more_than_its_workers_can_hold():
    (example,) = [example for example in PAGES["guides/rotating.md"] if "dask" in example]
    assert "2_000_000_000" in example
    names = {}
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, memory_limit=5e8, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster):
        exec(example.replace("2_000_000_000", "8_000_000"), names)
        block, turned = (names[name].blocks[7].compute() for name in ("f_rest", "turned"))
    assert names["f_rest"].nbytes > 2 * 5e8
    assert abs(turned - names["layout"].matrix(names["rotation"]) @ block).max() < 1e-6


def methods(kind):
    members = (getattr(kind, name) for name in vars(kind) if not name.startswith("_"))
    return [member for member in members if inspect.isfunction(member) or inspect.ismethod(member)]


@pytest.mark.parametrize(
    "thing",
    [*CLASSES, *(each for kind in CLASSES for each in methods(kind))],
    ids=lambda thing: thing.__qualname__,
)
def test_each_class_and_method_has_an_example_that_runs(thing):
    example = doctest.DocTestParser().get_doctest(
        thing.__doc__, {"np": np, **vars(w)}, thing.__name__, None, None
    )
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted and not outcome.failed


def test_documentation_tools_can_read_every_annotation():
    hints = {name: typing.get_type_hints(getattr(w, name)) for name in w.__all__ if name != "__version__"}
    assert hints["cross_check"]["return"] is w.CrossCheck


@pytest.mark.parametrize(
    "thing", [w.AxialProjector(1, 1), w.TriaxialProjector(1, 1), w.So3Transform(1), w.cross_check(1, 0.5)]
)
def test_help_explains_every_attribute(thing):
    text = pydoc.render_doc(type(thing))
    attributes = [name for name in vars(thing) if not name.startswith("_")]
    assert attributes
    assert [name for name in attributes if f"`{name}`" not in text] == []
