"""Markdown to HTML, PDF and DOCX, with no network, browser or LaTeX."""

import json
import shutil
import subprocess
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import pypandoc
import typst

from tunnelkit.core import bundled
from tunnelkit.reporting.fonts import embedded_fonts
from tunnelkit.reporting.word import finished

# Only what the chapters use: no raw HTML or TeX, and no typographic rewriting of users' text.
READER = (
    "markdown_strict-raw_html+pipe_tables+table_captions+tex_math_dollars+implicit_figures"
    "+link_attributes+startnum+fenced_divs"
)
TIMEOUT = 300


def _pandoc() -> str:
    """The pandoc that came with the package: a system one may be too old to write Typst."""
    own = sorted((Path(pypandoc.__file__).parent / "files").glob("pandoc*"), key=lambda path: len(path.name))
    return str(own[0] if own else pypandoc.get_pandoc_path())


def _convert(folder: Path, target: str, *options: str) -> bytes:
    command = [_pandoc(), "report.md", f"--from={READER}", "--metadata-file=front.json", f"--output={target}"]
    # A warning is an equation or a figure that went missing. Wide columns keep tables at their natural width.
    command += ["--fail-if-warnings", "--columns=100000", "--data-dir=.", *options]
    command += [f"--lua-filter={bundled.REPORTS / 'layout.lua'}"]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, timeout=TIMEOUT, check=False)
    except subprocess.TimeoutExpired:
        raise RuntimeError(f"pandoc did not write {target} within {TIMEOUT} s") from None
    if done.returncode:
        raise RuntimeError(f"pandoc could not write {target}: {done.stderr.decode('utf-8', 'replace')}")
    return (folder / target).read_bytes()


def _html(folder: Path) -> bytes:
    options = (f"--template={bundled.REPORTS / 'page.html'}", "--mathml", "--embed-resources", "--toc")
    page = _convert(folder, "report.html", *options, "--default-image-extension=svg").decode("utf-8")
    style = embedded_fonts(page) + (bundled.REPORTS / "page.css").read_text(encoding="utf-8")
    return page.replace("</head>", f"<style>\n{style}</style>\n</head>", 1).encode("utf-8")


def _pdf(folder: Path, fonts: Iterable[str]) -> bytes:
    _convert(
        folder, "report.typ", f"--template={bundled.REPORTS / 'page.typ'}", "--default-image-extension=svg"
    )
    # Typst takes whole folders, and Matplotlib's holds a font of boxes that it might prefer.
    (spare := folder / "fonts").mkdir()
    for font in {Path(font) for font in fonts} - {bundled.japanese_font()}:
        shutil.copyfile(font, spare / font.name)
    folders = [str(bundled.japanese_font().parent), str(spare)]
    return typst.compile(str(folder / "report.typ"), root=str(folder), font_paths=folders)


def _docx(folder: Path, front: Mapping[str, Any]) -> bytes:
    return finished(
        _convert(folder, "report.docx", "--default-image-extension=png", "--toc", "--toc-depth=2"), front
    )


def write_documents(
    markdown: str, front: Mapping[str, Any], folder: Path, fonts: Iterable[str] = ()
) -> dict[str, bytes]:
    """Write the report as HTML, PDF and Word, and return each document by its file name.

    `folder` is scratch space that holds the figures, and `fonts` are files for the PDF to fall back on.
    """
    (folder / "report.md").write_text(markdown, encoding="utf-8")
    # Word has no place for the facts, but it prints an abstract.
    abstract = "\n\n".join(f"**{fact['label']}** {fact['value']}" for fact in front["facts"])
    metadata = {**front, "abstract": abstract, "abstract-title": ""}
    (folder / "front.json").write_text(json.dumps(metadata, ensure_ascii=False), encoding="utf-8")
    writers: dict[str, Callable[[Path], bytes]] = {
        "report.html": _html,
        "report.pdf": partial(_pdf, fonts=fonts),
        "report.docx": partial(_docx, front=front),
    }
    # Side by side, since each mostly waits for another program.
    with ThreadPoolExecutor() as pool:
        return dict(zip(writers, pool.map(lambda write: write(folder), writers.values()), strict=True))
