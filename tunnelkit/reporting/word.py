"""What pandoc leaves out of a Word file: A4 pages, their footer, a cover and filled-in contents."""

import html
import io
import re
from collections.abc import Mapping
from typing import Any
from zipfile import ZipFile

_SCHEMAS = "http://schemas.openxmlformats.org"
_BREAK = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>'
_PAGE = (
    '<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/>'
    '<w:pgMar w:top="1250" w:right="1050" w:bottom="1250" w:left="1050"'
    ' w:header="600" w:footer="600" w:gutter="0"/></w:sectPr>'
)
_RELATION = (
    f'<Relationship Id="footer" Type="{_SCHEMAS}/officeDocument/2006/relationships/footer"'
    ' Target="footer.xml"/>'
)
_TYPE = (
    '<Override PartName="/word/footer.xml" '
    'ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.footer+xml"/>'
)


def _run(text: str) -> str:
    return f'<w:r><w:t xml:space="preserve">{html.escape(html.unescape(text))}</w:t></w:r>'


def _footer(front: Mapping[str, Any]) -> str:
    before, between, after = map(_run, front["page"].values())
    number, count = (
        f'<w:fldSimple w:instr="{field}">{_run("1")}</w:fldSimple>' for field in ("PAGE", "NUMPAGES")
    )
    return (
        f'<w:ftr xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main"><w:p><w:pPr><w:jc w:val="center"/></w:pPr>'
        f"{_run(front['title'] + ' · ')}{before}{number}{between}{count}{after}</w:p></w:ftr>"
    )


def _document(xml: str) -> str:
    """Give Word's document its table of contents, its page breaks and its page size.

    The contents are a field, which stays empty until it is updated, so the headings are written in to stand
    until then.
    """
    headings = re.findall(r'<w:pStyle w:val="Heading([12])" ?/>(.*?)</w:p>', xml, re.DOTALL)
    entries = "<w:r><w:br/></w:r>".join(
        _run(("    " if level == "2" else "") + "".join(re.findall("<w:t(?: [^>]*)?>([^<]*)", runs)))
        for level, runs in headings
    )
    xml = re.sub(
        r'(?<=<w:fldChar w:fldCharType="separate" />)', lambda _: f"</w:r>{entries}<w:r>", xml, count=1
    )
    xml = xml.replace("<w:sdt>", _BREAK + "<w:sdt>", 1).replace("</w:sdt>", "</w:sdt>" + _BREAK, 1)
    return re.sub(r"<w:sectPr ?/>|<w:sectPr>.*?</w:sectPr>", _PAGE, xml, flags=re.DOTALL)


def finished(docx: bytes, front: Mapping[str, Any]) -> bytes:
    result = io.BytesIO()
    edits = {
        # At pandoc's 12 points, numbers break across lines in the wider tables.
        "word/styles.xml": lambda xml: re.sub(r'(<w:sz(?:Cs)? w:val=)"24"', r'\1"20"', xml),
        "word/document.xml": _document,
        "word/_rels/document.xml.rels": lambda xml: xml.replace(
            "</Relationships>", f"{_RELATION}</Relationships>"
        ),
        "[Content_Types].xml": lambda xml: xml.replace("</Types>", f"{_TYPE}</Types>"),
    }
    with ZipFile(io.BytesIO(docx)) as source, ZipFile(result, "w") as target:
        for part in source.infolist():
            content = source.read(part)
            edit = edits.get(part.filename)
            target.writestr(part, edit(content.decode("utf-8")) if edit else content)
        target.writestr("word/footer.xml", _footer(front))
    return result.getvalue()
