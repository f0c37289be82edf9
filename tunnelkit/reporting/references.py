"""The sources of the methods that the case used."""

from tunnelkit.case.results import Results
from tunnelkit.pages.chapter import Chapter


def write(chapter: Chapter, results: Results) -> None:
    used = [name for name in results.case.ANALYSES if results.shows(name)]
    sources = dict.fromkeys(source for name in used for source in chapter.using(name).entry("sources"))
    if sources:
        chapter.items(sources)
    chapter.text("errata")
