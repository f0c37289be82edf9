"""Redraw the README's picture from a report. Needs poppler's pdftoppm.

Usage: uv run python docs/report_picture.py reports/metro/report.pdf
"""

import io
import subprocess
import sys
from pathlib import Path

import pypdf
from PIL import Image, ImageOps

HEADINGS = ("1.2 Findings", "Figure 6.2", "Figure 12.3")

if __name__ == "__main__":
    texts = [page.extract_text() for page in pypdf.PdfReader(sys.argv[1]).pages]
    pages = []
    for heading in HEADINGS:
        number = str(max(index for index, text in enumerate(texts, 1) if heading in text))
        png = subprocess.check_output(
            ["pdftoppm", "-png", "-r", "70", "-f", number, "-l", number, sys.argv[1]]
        )
        pages.append(ImageOps.expand(Image.open(io.BytesIO(png)), 2, "#bbbbbb"))
    picture = Image.new("RGB", (sum(page.width for page in pages), pages[0].height))
    for index, page in enumerate(pages):
        picture.paste(page, (index * page.width, 0))
    picture.quantize(128, Image.Quantize.FASTOCTREE).save(
        Path(__file__).with_name("report.png"), optimize=True
    )
