"""Puts the rows that `benches/peers all` has printed into docs/performance.md, and draws their chart."""

import platform
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

DOCS = Path(__file__).parents[1] / "docs"
MARKER = "<!-- benches/peers all writes what follows -->\n"
PACKAGES = ["numpy", "scipy", "ducc0", "shtns", "pyshtools", "spherical", "wigners", "wigner", "sphericart"]
PACKAGES += ["pywigxjpf", "wignernj", "py3nj", "jax", "e3nn-jax", "torch", "e3nn"]
PACKAGES += ["healpy", "torch-harmonics"]
#: These are limits or our own calls, which nobody would use in our place.
NO_PEERS = "a copy", "our ", "ten channels"


def groups_in(log: str) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for line in log.splitlines():
        if line.startswith("## "):
            rows = groups.setdefault(line[3:], [])
        elif line.startswith("| "):
            rows.append(line)
    return groups


def processor() -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    fields = dict(map(str.strip, line.split(":", 1)) for line in text.splitlines() if ":" in line)
    if "cpu family" not in fields:
        return platform.machine()
    widest = "AVX-512" if "avx512f" in fields["flags"] else "AVX2"
    return f"{fields['model name']} (family {fields['cpu family']}, model {fields['model']}) with {widest}"


def draw(groups: dict[str, list[str]]) -> None:
    figure = Figure(figsize=(7.5, 3.6), layout="constrained")
    axes = figure.subplots()
    for height, rows in enumerate(groups.values()):
        cells = [[cell.strip() for cell in row.split("|")] for row in rows]
        ratios = np.array([float(each[4][:-1]) for each in cells if not each[3].startswith(NO_PEERS)])
        heights = height + np.resize([-0.18, 0, 0.18], len(ratios))
        axes.scatter(ratios, heights, s=18, c=np.where(ratios < 1, "#d55e00", "#0072b2"))
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set(
        xscale="log", xlabel="a peer's time over ours: each dot is a job, and right of the line we are faster"
    )
    ticks = [0.2, 0.5, 1, 2, 5, 10, 20, 50, 100]
    axes.set_xticks(ticks, [f"{tick}x" for tick in ticks])
    axes.set_yticks(range(len(groups)), [*groups])
    axes.invert_yaxis()
    axes.grid(axis="x", color="0.9")
    axes.set_axisbelow(True)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(DOCS / "figures/peers.svg", metadata={"Date": None})


if __name__ == "__main__":
    groups = groups_in(Path(sys.argv[1]).read_text("utf-8"))
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    lines = [
        f"The processor is an {processor()}. Python is {platform.python_version()}, with {packages}.",
        "",
    ]
    lines += [
        "| job | our time | peer | its time over ours | errors: ours, theirs |",
        "|---|--:|---|--:|---|",
    ]
    for name, rows in groups.items():
        lines += [f"| **{name}** | | | | |", *rows]
    page = DOCS / "performance.md"
    page.write_text(
        page.read_text("utf-8").split(MARKER)[0] + MARKER + "\n" + "\n".join(lines) + "\n", "utf-8"
    )
    draw(groups)
