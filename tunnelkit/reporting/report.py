"""The report that a notebook assembles, a chapter to a cell."""

import os
from importlib import import_module
from pathlib import Path

from IPython.display import Markdown

from tunnelkit.case import Case, Results, load_case, run
from tunnelkit.checks import InputError, check_choice
from tunnelkit.locking import hold
from tunnelkit.output_folder import publish
from tunnelkit.reporting.document import Front, documents
from tunnelkit.reporting.relay import tell
from tunnelkit.words import Words
from tunnelkit.writing.blocks import Prose, literal, shown
from tunnelkit.writing.chapter import Chapter

CHAPTERS = ("summary", "inputs", "motions", *Case.ANALYSES, "references")


class Report:
    """The chapters of one case's results, in the order in which they are asked for."""

    def __init__(self, results: Results, language: str | None = None) -> None:
        self.results = results
        self.words = Words(language or results.case.project.language)
        self.chapters: dict[str, Chapter] = {}
        self._written = False

    @classmethod
    def of_file(cls, case_file: str | os.PathLike[str], language: str | None = None) -> "Report":
        if not isinstance(case_file, str | os.PathLike) or not case_file:
            raise InputError(f"case_file = {case_file!r}: must be the path of a case file")
        return cls(run(load_case(case_file), progress=tell), language)

    def chapter(self, topic: str) -> Chapter | None:
        """Add a chapter and return it for display; None for an analysis that the case did not ask for."""
        check_choice("chapter", topic, CHAPTERS)
        analysis = "site" if topic == "motions" else topic
        if analysis in Case.ANALYSES and getattr(self.results, analysis) is None:
            return None
        if topic not in self.chapters:
            chapter = Chapter(topic, len(self.chapters) + 1, self.words.language)
            chapter.title()
            tell(f"Chapter {chapter.number}: {topic}")
            import_module(f"tunnelkit.reporting.chapters.{topic}").write(chapter, self.results)
            self.chapters[topic] = chapter
        return self.chapters[topic]

    def add(self, title: str, markdown: str) -> Chapter:
        """Add a chapter of a firm's own text, before `write`."""
        if self._written or "![" in markdown:
            raise InputError(f'chapter "{title}": must be added before report.write, and hold no picture')
        chapter = self.chapters[f"own {len(self.chapters)}"] = Chapter(
            "report", len(self.chapters) + 1, self.words.language
        )
        chapter.blocks += [Prose(f"# {chapter.number} {literal(title)}"), Prose(markdown)]
        return chapter

    def _front(self) -> Front:
        project = self.results.case.project
        title = project.title.strip() or Path(self.results.case.source).stem
        facts = {key: getattr(project, key) for key in Front.FACTS}
        return Front(title=title, subtitle="report.subtitle", facts=facts, language=self.words.language)

    def title(self) -> Markdown:
        front = self._front().metadata()
        facts = "\n".join(f"- **{fact['label']}** {fact['value']}" for fact in front["facts"])
        return shown(f"# {front['title']}\n\n{front['subtitle']}\n\n{facts}")

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the chapters as HTML, PDF and DOCX, with results.json; all of them or none.

        A chapter that the case has and the notebook never asked for is added: no result or warning is lost.
        """
        for topic in CHAPTERS:
            self.chapter(topic)
        with hold(Path(folder)):
            tell("Writing the HTML, the PDF and the DOCX")
            files = documents(self.chapters.values(), self._front(), tell)
            files["results.json"] = self.results.to_json(self.words.language).encode("utf-8")
            self._written = True
            return publish(files, Path(folder))
