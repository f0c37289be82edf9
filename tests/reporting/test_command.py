import json
import os
import re
import signal
import subprocess
import sys
import unicodedata
import zipfile
from xml.etree import ElementTree

import jupytext
import nbformat
import papermill
import pypdf
import pytest
from helpers import CASES, ROOT, command, contents

from tunnelkit import InputError, load_case, run
from tunnelkit.core import bundled
from tunnelkit.core.formatting import figures
from tunnelkit.reporting import execution, make_report

START = '# %% tags=["parameters"]\n1\n# %%\nfrom tunnelkit.reporting import Report\n'
NOTEBOOK = ROOT / "reports" / "design_report.ipynb"


@pytest.fixture(scope="module")
def metro(tmp_path_factory):
    """The report, from an awkward path, for a user whose python3 kernel is broken."""
    home = tmp_path_factory.mktemp("home")
    (spec := home / "kernels" / "python3").mkdir(parents=True)
    (spec / "kernel.json").write_text(
        '{"argv": ["missing"], "display_name": "x", "language": "python"}', encoding="utf-8"
    )
    # Its last table is the train, whose high frequencies take most of the time.
    text = (CASES / "metro.toml").read_bytes() + b"highest_frequency = 8\n"
    text = text.replace(b'level = "2-II"\n', b'level = "2-II"\nsuite_size = 2\nduration = 20\n')
    text = text.replace(b"stagger =", b"turn_key = false\nstagger =")
    text = text.replace(b"shield_length = 8", b"segments = 32\nshield_length = 8")
    (case := home / "地下鉄 {a} 'b'.toml").write_bytes(text)
    for name in ("synthetic-record.csv", "synthetic-settlements.csv"):
        (home / name).write_bytes((CASES / name).read_bytes())
    done = command("report", case.name, cwd=home, env=os.environ | {"JUPYTER_PATH": str(home)})
    assert done.returncode == 0, done.stderr
    assert "warning: Ring" in done.stderr
    steps = {line.split()[0] for line in done.stderr.splitlines()}
    assert steps >= {"Motion", "Chapter", "Writing"}
    assert "no font" not in done.stderr
    return home / "reports" / case.stem


@pytest.mark.slow
def test_the_results_are_those_of_run(metro):
    """On one core and with no cache, where the report had both."""
    said = []
    alone = run(load_case(metro.parents[1] / f"{metro.name}.toml"), progress=said.append)
    assert (metro / "results.json").read_text(encoding="utf-8") == alone.to_json()
    assert {line.split()[0] for line in said} >= {"Train:", "Motion", "Limit", "Drive:"}


@pytest.mark.slow
def test_the_findings_the_actions_and_the_cautions_come_first(metro):
    results = json.loads((metro / "results.json").read_text(encoding="utf-8"))
    pages = pypdf.PdfReader(metro / "report.pdf").pages[2:5]
    text = re.sub(r"\s", "", "".join(page.extract_text() for page in pages))
    # Less the footer and header between two pages.
    first = re.sub(r"page\dof\d\d|MetrotunnelinTokyogroundEXAMPLE-1\(A\)", "", text.split("2Inputs")[0])
    values = (results["ring"]["L2"]["design"]["max_moment"], results["support"]["minimum_pressure"])
    graded = [notice["text"] for notice in results["notices"] if notice["severity"] != "note"]
    assert graded
    for expected in (*(figures(value, 3) for value in values), *graded):
        # A symbol such as C_A is set as mathematics.
        assert re.sub(r"[\s_]", "", unicodedata.normalize("NFKC", expected)) in unicodedata.normalize(
            "NFKC", first
        ).replace("_", "")


@pytest.mark.slow
def test_a_cover_contents_and_the_project_on_every_page(metro):
    pages = [re.sub(r"\s", " ", page.extract_text()) for page in pypdf.PdfReader(metro / "report.pdf").pages]
    for number, page in enumerate(pages, 1):
        assert "Metro tunnel in Tokyo ground" in page
        assert f"page {number} of {len(pages)}" in page
    assert all(word in pages[0] for word in ("EXAMPLE-1", "Revision", "Date", "Author", "Checker"))
    listed = int(re.search(r"9 Support pressure[ .]*(\d+)", pages[1])[1])
    assert "9 Support pressure" in pages[listed - 1]
    with zipfile.ZipFile(metro / "report.docx") as docx:
        word, footer = (docx.read(f"word/{part}.xml").decode("utf-8") for part in ("document", "footer"))
    assert (word.count("9 Support pressure"), "NUMPAGES" in footer, "<m:oMath>" in word) == (2, True, True)
    assert ElementTree.fromstring(word) is not None


@pytest.mark.parametrize("suffix", [".py", pytest.param(".ipynb", marks=pytest.mark.slow)])
def test_a_firms_template_adds_its_text_and_loses_no_chapter(tmp_path, suffix):
    path = tmp_path / f"firm{suffix}"
    assert command("new", "--template", path).returncode == 0
    notebook = jupytext.read(path)
    (cell,) = (cell for cell in notebook.cells if '"ring"' in cell.source)
    cell.source = 'report.add("Quality plan", "Checked under **QP-7**.")'
    jupytext.write(notebook, path)
    assert command("report", CASES / "shiba-3.toml", "--template", path, "-o", tmp_path).returncode == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("Quality plan", "<strong>QP-7", "Seismic forces in the ring"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "is not a notebook"),
        ("# %%\n1", "no cell tagged"),
        ('# %% tags=["parameters"]\n1', "wrote no report"),
        (f"{START}Report.of_file({str(CASES / 'shiba-1.toml')!r}).write(output_dir)", "did not report on"),
    ],
)
def test_a_template_that_is_none(tmp_path, text, message):
    (path := tmp_path / ("firm.ipynb" if text == "{" else "firm.py")).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        make_report(CASES / "shiba-3.toml", tmp_path, template=path)


@pytest.mark.slow
def test_the_page_needs_nothing_but_itself(metro):
    page = (metro / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src="|href="(?!#)|url\()(.{5})', page)) == {"data:"}
    assert "<script" not in page
    assert page.count("<img") >= 8
    assert page.count('<math display="block"') >= 20


@pytest.mark.slow
def test_the_notebook_was_executed(metro):
    notebook = nbformat.reads((metro / "report.ipynb").read_text(encoding="utf-8"), as_version=4)
    nbformat.validate(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")
    assert {output.output_type for output in outputs} <= {"display_data", "execute_result"}
    assert sum("image/png" in output.data for output in outputs) >= 8


@pytest.mark.slow
def test_a_failing_notebook_leaves_the_previous_report(metro, tmp_path, monkeypatch):
    before = contents(metro)
    notebook = nbformat.reads(NOTEBOOK.read_text(encoding="utf-8"), as_version=4)
    notebook.cells[1:] = [nbformat.v4.new_code_cell("1 / 0")]
    (tmp_path / NOTEBOOK.name).write_text(nbformat.writes(notebook), encoding="utf-8")
    monkeypatch.setattr(bundled, "REPORTS", tmp_path)
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        make_report(CASES / "shiba-1.toml", metro)
    assert contents(metro) == before


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
@pytest.mark.slow
def test_an_interrupted_run_leaves_the_previous_report(metro, tmp_path, name):
    before = contents(metro)
    # A test run in the background inherits an ignored SIGINT.
    start = "import signal as s; s.signal(s.SIGINT, s.default_int_handler); import tunnelkit.__main__"
    arguments = [
        sys.executable,
        "-c",
        start,
        "report",
        CASES / "metro.toml",
        "--language=ja",
        "--fresh",
        "-o",
        metro,
    ]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(
        arguments, stderr=subprocess.PIPE, env=environment, start_new_session=True
    ) as process:
        assert b"Making" in process.stderr.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(timeout=1)
        os.killpg(process.pid, getattr(signal, name))
        assert process.wait() != 0
    assert contents(metro) == before


def test_only_the_solving_has_no_time_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(execution, "CELL_TIMEOUT", 1)
    limits = [execution._time_limit(cell) for cell in jupytext.read(NOTEBOOK).cells]
    assert limits[:3] == [1, None, 1]
    (path := tmp_path / "firm.py").write_text(
        '# %% tags=["parameters"]\n1\n# %%\nimport threading\nthreading.Event().wait()', encoding="utf-8"
    )
    with pytest.raises(RuntimeError, match="did not end within 1 s"):
        make_report(CASES / "shiba-3.toml", tmp_path, template=path)


def test_papermill_runs_the_notebook_directly(tmp_path):
    arguments = ["-p", "case_file", CASES / "shiba-3.toml", "-p", "output_dir", tmp_path]
    subprocess.run(
        [sys.executable, "-m", "papermill", NOTEBOOK, tmp_path / "report.ipynb", *arguments], check=True
    )
    assert {"report.html", "report.pdf", "report.ipynb", "results.json"} <= set(contents(tmp_path))


@pytest.mark.slow
def test_a_misspelt_papermill_parameter_fails():
    parameters = {"case_file": str(CASES / "shiba-3.toml"), "langauge": "ja"}
    with pytest.raises(papermill.PapermillExecutionError, match="langauge = 'ja': unknown parameter"):
        papermill.execute_notebook(NOTEBOOK, None, parameters=parameters, progress_bar=False)
