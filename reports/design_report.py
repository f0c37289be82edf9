# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% tags=["parameters"]
case_file = ""  # the path of the case file
language = ""  # "en" or "ja"; empty takes the case's
output_dir = ""  # where to write the HTML, PDF, DOCX and results.json; empty writes none

# %%
from tunnelkit.reporting import Report, check_parameters

check_parameters(globals())
report = Report.of_file(case_file, language)
report.title()

# %%
report.chapter("summary")

# %%
report.chapter("inputs")

# %%
# To reorder them, or to put a chapter of your own between two, call report.chapter("ring") and so on first.
report.show_analyses()

# %%
report.chapter("references")

# %%
report.chapter("load_cases")

# %%
if output_dir:
    report.write(output_dir)
