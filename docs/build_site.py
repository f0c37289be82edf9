"""Build the manual as a static site that needs no network. Any warning fails the build.

Usage: uv run python docs/build_site.py [FOLDER]
"""

import pkgutil
import re
import shutil
import sys
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from sphinx.cmd.build import build_main

from tunnelkit.core import bundled
from tunnelkit.core.result import Result

ROOT = Path(__file__).resolve().parents[1]
SITE = ROOT / "docs" / "site"
_FILE_LINK = re.compile(r"\]\(((?:\.\./)?((?:tunnelkit|data|benchmarks)/[^)#]+))\)")


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


def _copy_pages(source: Path) -> None:
    """As in the repository, so that their links hold. A linked file gets a page that shows it."""
    pages = [*ROOT.glob("README*.md"), *bundled.MANUAL.glob("*.md"), *bundled.LESSONS.glob("*.ipynb")]
    for page in pages:
        text = page.read_text(encoding="utf-8")
        for _, name in _FILE_LINK.findall(text):
            listing = f"`````{Path(name).suffix[1:]}\n{(ROOT / name).read_text(encoding='utf-8')}`````"
            _write(source / f"{name}.md", f"---\norphan: true\n---\n# `{name}`\n\n{listing}\n")
        _write(source / page.relative_to(ROOT), _FILE_LINK.sub(r"](\1.md)", text))
    for picture in bundled.MANUAL.glob("*.png"):
        shutil.copy(picture, source / "docs")


def _result_classes(public: list[object]) -> list[type]:
    """The classes that public functions return, and their bases, if they have no public name of their own."""
    returned = (getattr(each, "__annotations__", {}).get("return") for each in public)
    bases = (base for kind in returned if isinstance(kind, type) for base in kind.__mro__)
    ours = (x for x in bases if x.__module__.startswith("tunnelkit") and x is not Result)
    return [kind for kind in dict.fromkeys(ours) if kind not in public]


def _write_reference(source: Path) -> None:
    """A page for each package, of the names that the API page lists, and links from there to here."""
    page = source / "docs" / "api.md"
    text, packages = page.read_text(encoding="utf-8"), defaultdict[str, dict[str, object]](dict)
    for name in re.findall(r"`(tunnelkit\.[\w.]+)`", text):
        if callable(
            found := getattr(pkgutil.resolve_name(name.rpartition(".")[0]), name.split(".")[-1], None)
        ):
            packages[name.rpartition(".")[0]][name] = found
            text = text.replace(f"`{name}`", f"{{py:obj}}`{name}`")
    public = [each for names in packages.values() for each in names.values()]
    returned = _result_classes(public)
    for package, names in packages.items():
        own = [kind for kind in _result_classes(list(names.values())) if kind in returned]
        returned = [kind for kind in returned if kind not in own]
        lines = [package, "=" * len(package), ""]
        lines += [
            f".. auto{'class' if isinstance(x, type) else 'function'}:: {n}\n" for n, x in names.items()
        ]
        lines += ["What they return", "----------------", ""] * bool(own)
        lines += [f".. autoclass:: {kind.__module__}.{kind.__name__}\n" for kind in own]
        _write(source / "reference" / f"{package}.rst", "\n".join(lines))
    _write(page, text)


def build(folder: Path) -> int:
    with TemporaryDirectory(prefix="tunnelkit-") as scratch:
        source = Path(scratch, "source")
        shutil.copytree(SITE, source)
        shutil.copy(bundled.maths_font(), source / "static" / "maths.ttf")
        _copy_pages(source)
        _write_reference(source)
        cache = str(Path(scratch, "cache"))
        return build_main(["--fail-on-warning", "--quiet", "--doctree-dir", cache, str(source), str(folder)])


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "site"
    status = build(target)
    print("The build had warnings." if status else f"Open {target / 'index.html'}")
    sys.exit(status)
