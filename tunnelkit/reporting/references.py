"""The sources of the methods that the case used."""

from tunnelkit.case import Results
from tunnelkit.writing.chapter import Chapter


def write(chapter: Chapter, results: Results) -> None:
    used = [name for name in results.case.ANALYSES if getattr(results, name) is not None]
    sources = dict.fromkeys(source for name in used for source in chapter.entry(f"sources.{name}"))
    if sources:
        chapter.items(sources)
    chapter.text("errata")
