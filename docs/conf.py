"""The settings of the manual, which `docs/build` makes."""

from typing import Any

from wigner_rs import __version__

project, release, copyright = "wigner", __version__, "The wigner developers"
extensions = ["myst_parser", "sphinx.ext.autodoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "py:obj"
autodoc_default_options = {"members": True, "special-members": "__call__"}
autodoc_typehints = "none"
add_module_names = False
html_theme, html_title = "furo", "wigner"
html_static_path, html_css_files = ["static"], ["manual.css"]


def keep_bars(_app: Any, _what: str, _name: str, _thing: Any, _options: Any, lines: list[str]) -> None:
    """Docstrings write |m| and <a|b> for `help()`, and reStructuredText would take those for markup."""
    lines[:] = [line if ">>>" in line or "``" in line else line.replace("|", r"\|") for line in lines]


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", keep_bars)
