"""Chapters behind a cover, as the files of a report."""

import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, ClassVar

from tunnelkit import __version__
from tunnelkit.core import bundled
from tunnelkit.core.progress import Progress
from tunnelkit.core.result import Caution
from tunnelkit.core.words import Words
from tunnelkit.pages.blocks import FigureBlock, literal
from tunnelkit.pages.chapter import Chapter
from tunnelkit.pages.fonts import coverage
from tunnelkit.pages.pictures import Picture
from tunnelkit.reporting.formats import write_documents
from tunnelkit.runtime.calls import cached_here, current
from tunnelkit.runtime.installed import program_digest

MOST_NAMED = 20
DIGEST_SHOWN = 12
STYLES = ("layout.lua", "page.css", "page.html", "page.typ")


@dataclass(frozen=True, kw_only=True)
class Front:
    """The user's `title` and `facts`, and the key of the `subtitle` among the words."""

    title: str
    subtitle: str
    facts: Mapping[str, str]
    language: str

    FACTS: ClassVar = ("number", "revision", "date", "author", "checker")

    def metadata(self) -> dict[str, Any]:
        """Return the cover's texts as Markdown."""
        words = Words(self.language)
        given = {key: self.facts.get(key, "").strip() for key in self.FACTS}
        facts = given | {
            "date": given["date"] or date.today().isoformat(),
            "program": f"tunnelkit {__version__} ({program_digest()[:DIGEST_SHOWN]})",
        }
        return {
            "title": literal(self.title),
            "subtitle": words(self.subtitle),
            "lang": self.language,
            "toc-title": words("report.contents"),
            # Around the page's number and the count of pages; spaces would not survive as Markdown.
            "page": dict(
                zip(
                    ("before", "between", "after"),
                    re.split("<[nm]>", words.entry("report.page").replace(" ", "\u00a0")),
                    strict=True,
                )
            ),
            "reference": literal(
                " ".join(filter(None, (given["number"], given["revision"] and f"({given['revision']})")))
            ),
            "facts": [
                {"label": words(f"report.fact.{key}"), "value": literal(value)}
                for key, value in facts.items()
                # Left blank, these two are signed by hand.
                if value or key in ("author", "checker")
            ],
        }


def _missing_glyphs(missing: Collection[str]) -> Caution:
    """Name the characters by their codes too, since they may be boxes here as well."""
    named = [f"{character} (U+{ord(character):04X})" for character in sorted(missing)]
    listed = ", ".join(named[:MOST_NAMED]) + (", …" if len(named) > MOST_NAMED else "")
    return Caution("report.warning.glyphs", {"characters": listed})


def _written(
    markdown: str,
    metadata: Mapping[str, Any],
    pictures: Mapping[str, Picture],
    fonts: list[str],
    styles: object,
) -> dict[str, bytes]:
    """Write the documents, and return each by its file name.

    The `styles` are read from their files again, and are given only so that a change to them is noticed.
    """
    with TemporaryDirectory(prefix="tunnelkit-") as scratch:
        for name, picture in pictures.items():
            Path(scratch, f"{name}.png").write_bytes(picture.png)
            Path(scratch, f"{name}.svg").write_bytes(picture.svg)
        return write_documents(markdown, metadata, Path(scratch), fonts)


def documents(chapters: Iterable[Chapter], front: Front, notify: Progress = print) -> dict[str, bytes]:
    """The HTML, the PDF and the DOCX, by file name.

    Characters that no font has are named to `notify`, and at the end of the first chapter.
    """
    first, *others = [chapter.blocks for chapter in chapters]
    blocks = [*first, *chain.from_iterable(others)]
    metadata = front.metadata()
    parts = [block.write() for block in blocks]
    pictures = {block.name: block.picture for block in blocks if isinstance(block, FigureBlock)}
    drawn = [picture.lettering for picture in pictures.values()]
    needed = coverage("".join([*parts, *drawn, json.dumps(metadata, ensure_ascii=False)]))
    if needed.missing:
        warning = _missing_glyphs(needed.missing).text(front.language)
        notify(f"warning: {warning}")
        parts.insert(len(first), literal(warning))
    if shared := current():
        shared.rest()
    styles = [(bundled.REPORTS / name).read_bytes() for name in STYLES]
    return cached_here(
        _written, "\n\n".join(parts), metadata, pictures, sorted(needed.fonts.values()), styles
    )
