"""Sphinx's settings. `docs/build_site.py` gathers the pages beside this file."""

import sys
from pathlib import Path

import tunnelkit

sys.path.insert(0, str(Path(__file__).parent))

project, release = "tunnelkit", tunnelkit.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.viewcode", "mathml"]
default_role = "code"

# The lessons are stored as they ran, and the tests hold them to a fresh run.
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 3

autodoc_default_options = {"members": True, "member-order": "bysource", "special-members": "__call__"}
autodoc_typehints = "none"
napoleon_use_ivar = True
add_module_names = False

html_theme, html_title = "furo", "tunnelkit"
html_static_path, html_css_files = ["static"], ["site.css"]
html_math_renderer = "mathml"
html_show_copyright = html_copy_source = False
