"""Equations as MathML, which browsers show by themselves. MathJax would be fetched from the network."""

import re

import pypandoc
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator

_BETWEEN = "<hr />"


def _convert(app: Sphinx, page: nodes.document, name: str) -> None:
    """All of a page's equations in one call."""
    equations = list(page.findall(lambda node: isinstance(node, nodes.math | nodes.math_block)))
    if not equations:
        return
    signs = ["$" if isinstance(node, nodes.math) else "$$" for node in equations]
    texts = (
        sign + " ".join(node.astext().split()) + sign for sign, node in zip(signs, equations, strict=True)
    )
    html = pypandoc.convert_text("\n\n***\n\n".join(texts), "html", "markdown", ["--mathml", "--quiet"])
    for node, part in zip(equations, html.split(_BETWEEN), strict=True):
        if not (found := re.search("<math.*</math>", part, re.DOTALL)):
            logging.getLogger(__name__).warning("is not valid TeX: %s", node.astext(), location=node)
        node["mathml"] = found[0] if found else ""


def _visit(writer: HTML5Translator, node: nodes.Element) -> None:
    inline = isinstance(node, nodes.math)
    writer.body.append(node["mathml"] if inline else f'<span class="equation">{node["mathml"]}</span>')
    raise nodes.SkipNode


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_html_math_renderer("mathml", (_visit, None), (_visit, None))
    app.connect("doctree-resolved", _convert)
    return {"parallel_read_safe": True}
