"""The longer examples in the manual, which are fenced as `py`, and those of the classes."""

import doctest
import pydoc
import re
import typing
from pathlib import Path

import numpy as np
import pytest
import wigner_rs as w
from dask.distributed import Client, LocalCluster

PAGES = [Path(__file__).parents[2] / "docs" / name for name in ("tutorial.md", "python.md", "conventions.md")]
EXAMPLES = re.findall(r"```py\n(.*?)```", "".join(page.read_text("utf-8") for page in PAGES), re.S)


@pytest.mark.parametrize("example", [example for example in EXAMPLES if "dask" not in example])
def test_the_examples_run(example):
    assert "assert " in example
    exec(example, {})


def test_dask_rotates_more_than_its_workers_can_hold():
    (example,) = [example for example in EXAMPLES if "dask" in example]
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


@pytest.mark.parametrize(
    "name", ["AxialProjector", "Layout", "Rotation", "So3Transform", "TriaxialProjector"]
)
def test_each_class_has_an_example_that_runs(name):
    docstring = getattr(w, name).__doc__
    example = doctest.DocTestParser().get_doctest(docstring, {"np": np, **vars(w)}, name, None, None)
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
