"""The settings of the manual, which `docs/build` makes."""

import inspect
import re
import sys
from pathlib import Path
from typing import Any

import wigner_rs
import wigner_rs.jax
from docutils import nodes
from latex2mathml.converter import convert
from sphinx.addnodes import pending_xref

sys.path.insert(0, str(Path(__file__).parent))
from parameters import OWN, SHARED

project, release, copyright = "wigner", wigner_rs.__version__, "The wigner developers"
extensions = ["myst_parser", "sphinx.ext.autodoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
default_role = "py:obj"
autodoc_default_options = {"members": True, "special-members": "__call__"}
autodoc_typehints = "none"
add_module_names = False
html_theme, html_title = "furo", "wigner"
html_static_path, html_css_files = ["static"], ["manual.css"]
html_math_renderer = "mathml"

MAPS = ["SphereGrid", "Layout"]
#: The pages about Python, each with the owners of its bare names. The module itself comes last.
OWNERS = {
    "tutorial": ["Layout", "SphereGrid", "Rotation"],
    "python": [],
    "guides/rotating": ["Layout", "Rotation"],
    "guides/maps": MAPS,
    "guides/scattered": MAPS,
    "guides/polarisation": MAPS,
    "guides/winds": MAPS,
    "guides/orientations": ["Layout", "So3Series", "So3Transform"],
    "guides/projection": ["AxialProjector"],
    "guides/coupling": [],
    "guides/training": ["jax"],
    "guides/precision": [],
}


def keep_bars(_app: Any, _what: str, _name: str, _thing: Any, _options: Any, lines: list[str]) -> None:
    """Docstrings write |m| and <a|b> for `help()`, and reStructuredText would take those for markup."""
    lines[:] = [line if ">>>" in line or "``" in line else line.replace("|", r"\|") for line in lines]


def explain_parameters(_app: Any, what: str, name: str, thing: Any, _options: Any, lines: list[str]) -> None:
    results = wigner_rs.CrossCheck, wigner_rs.Exact, wigner_rs.IllConditionedWarning
    if what not in ("function", "method", "class") or thing in results:
        return
    meanings, text = SHARED | OWN.get(name.removeprefix("wigner_rs."), {}), "\n".join(lines)
    if ":param " not in text:
        names = [each for each in inspect.signature(thing).parameters if each not in ("self", "cls")]
        example = next((place for place, line in enumerate(lines) if line.startswith(">>>")), len(lines))
        lines[example:example] = ["", *(f":param {each}: {meanings[each]}" for each in names), ""]


def target_of(text: str, owners: list[str]) -> str | None:
    """The reference's name for `fit`, `Layout.fit` or `layout.fit(values)`, if it has one."""
    match = re.fullmatch(r"(?:(\w+)\.)?([a-zA-Z]\w+)(?:\(.*\))?", text)
    if not match:
        return None
    for owner in [match[1]] if match[1] in wigner_rs.__all__ else owners:
        found = getattr(wigner_rs, owner)
        if match[2] in getattr(found, "__all__", vars(found)):
            return f"wigner_rs.{owner}.{match[2]}"
    return f"wigner_rs.{match[2]}" if match[2] in wigner_rs.__all__ else None


def link_names(app: Any, tree: Any) -> None:
    """The pages are plain Markdown, which must also read well in the repository. So they get links here."""
    page = app.env.docname
    for literal in list(tree.findall(nodes.literal)) if page in OWNERS else []:
        target = target_of(literal.astext(), OWNERS[page])
        if target and not isinstance(literal.parent, pending_xref | nodes.reference | nodes.title):
            link = pending_xref("", literal.deepcopy(), refdomain="py", reftype="obj", reftarget=target)
            literal.replace_self(link)


def write_mathml(translator: Any, node: Any) -> None:
    """Browsers show MathML by themselves, so no script has to come from a network."""
    is_block = isinstance(node, nodes.math_block)
    mathml = convert(node.astext(), display="block" if is_block else "inline")
    translator.body.append(f'<div class="math-wrapper">{mathml}</div>' if is_block else mathml)
    raise nodes.SkipNode


def setup(app: Any) -> None:
    app.connect("autodoc-process-docstring", explain_parameters)
    app.connect("autodoc-process-docstring", keep_bars)
    app.connect("doctree-read", link_names)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
