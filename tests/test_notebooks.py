"""nbval runs the lessons themselves; these check how they are stored, and what they teach."""

import doctest
import re

import jupytext
import papermill
import pytest
from helpers import ROOT
from lesson_numbers import AnswerChecker

LESSONS = sorted((ROOT / "notebooks").glob("[01][0-9]_*.ipynb"))[1:]
PAIRS = sorted(
    {
        path.with_suffix("")
        for folder in ("notebooks", "reports")
        for path in (ROOT / folder).iterdir()
        if path.suffix in (".py", ".ipynb")
    }
)


def code_cells(lesson):
    return [cell for cell in jupytext.read(lesson).cells if cell.cell_type == "code"]


@pytest.mark.parametrize("stem", PAIRS, ids=lambda path: path.name)
def test_the_pair_agrees(stem):
    script, notebook = (
        [
            (cell.cell_type, cell.source, cell.metadata.get("tags"))
            for cell in jupytext.read(stem.with_suffix(suffix)).cells
        ]
        for suffix in (".py", ".ipynb")
    )
    assert notebook == script


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.name)
def test_a_reader_with_no_kernel_sees_the_figures_and_the_widgets(lesson):
    drawn = [cell for cell in code_cells(lesson) if cell.source.startswith(("plots.", "widgets."))]
    assert drawn
    assert all(cell.outputs[0].data.keys() & {"image/png", "image/gif"} for cell in drawn)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.name)
def test_a_lesson_works_its_method_in_plain_lines_and_agrees_with_the_library(lesson):
    worked = [cell.source for cell in code_cells(lesson) if "worked" in cell.metadata.get("tags", ())]
    assert 1 <= len(worked) <= 2
    for source in worked:
        lines = [line for line in source.splitlines() if line.strip() and not line.lstrip().startswith("#")]
        assert 10 <= len(lines) <= 20
        assert "np." in source and any(line.startswith("assert ") for line in lines[-2:])


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.name)
def test_a_lesson_links_its_solver_and_closes_with_the_differences(lesson):
    text = "\n".join(cell.source for cell in jupytext.read(lesson).cells if cell.cell_type == "markdown")
    links = re.findall(r"\]\(([^)#]+)", text)
    assert any(link.startswith("../tunnelkit/") for link in links)
    assert [link for link in links if not (lesson.parent / link).is_file()] == []
    *_, exercises, closing = re.findall(r"^## (.*)", text, re.MULTILINE)
    assert (exercises, closing.split()[0]) == ("Exercises", "Where")


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.name)
def test_a_lesson_has_aims_and_parameters(lesson):
    cells = jupytext.read(lesson).cells
    assert "**Aims.**" in cells[0].source
    assert f"({lesson.name})" in (lesson.parent / "00_index.py").read_text(encoding="utf-8")
    declared, *code = (cell for cell in cells if cell.cell_type == "code")
    assert declared.metadata.tags == ["parameters"]
    for name in re.findall(r"^(\w+) =", declared.source, re.MULTILINE):
        assert any(re.search(rf"\b{name}\b(?!=)", cell.source) for cell in code)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.name)
def test_the_worked_answers_are_right(lesson):
    cells = jupytext.read(lesson).cells
    imports = next(cell.source for cell in cells if "import check_parameters" in cell.source)
    answers = [
        code for cell in cells for code in re.findall(r"(?s)<details>.*```pycon\n(.*)```", cell.source)
    ]
    assert len(answers) >= 3
    for answer in answers:
        exec(imports, namespace := {})
        test = doctest.DocTestParser().get_doctest(answer, namespace, lesson.name, None, 0)
        assert tuple(doctest.DocTestRunner(AnswerChecker(), verbose=False).run(test)) == (
            0,
            answer.count(">>> "),
        )


@pytest.mark.slow
def test_a_lesson_runs_under_papermill_with_other_parameters():
    def sheet(**parameters):
        cells = papermill.execute_notebook(LESSONS[4], None, parameters=parameters, progress_bar=False).cells
        return (
            next(cell for cell in cells if cell.source.startswith("plots.plot_sheet"))
            .outputs[0]
            .data["image/png"]
        )

    assert sheet(spt_n=25) != sheet()
    with pytest.raises(
        papermill.PapermillExecutionError, match="spt = 25: unknown parameter; allowed: spt_n"
    ):
        sheet(spt=25)
