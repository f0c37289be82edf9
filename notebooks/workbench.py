# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#     notebook_metadata_filter: -jupytext.text_representation.jupytext_version
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Workbench
#
# Here you design your own section, from a borehole log to a report. Choose *Run → Run All Cells*, and then:
#
# 1. **Load** a case, such as `cases/metro.toml`, or go on from the starter. **Upload a log** (XML, AGS4, CSV
#    or xlsx) to replace the ground, and **upload a record** to add a motion.
# 2. Type in the table of layers, or choose a part of the case from the list and fill in its fields. A value
#    may carry its unit, as `34 GPa`, and an empty one takes its default. The section is redrawn when you
#    leave a field, and a fault shows beside it. **Add** asks for an analysis, a layer or a motion.
# 3. **Run** gives the verdict, what to do, and each finding beside that of the last run. Open an analysis to
#    see its figures. **Size** finds the lightest segment that passes, and **Sensitivity** the assumed values
#    that matter. **Stop** ends work that is under way.
# 4. **Save** writes the case, with its comments, and its files beside it. It never replaces a file of yours.
#    **Report** saves too, and writes the report under `reports/`.
#
# **Language** changes the labels, the results and the report. [The manual](../docs/workbench.md) says more.

# %% tags=["parameters"]
case_file = ""  # empty starts from the starter case

# %%
from tunnelkit.reporting import check_parameters
from tunnelkit.workbench import Workbench

check_parameters(globals())
bench = Workbench(case_file)
bench

# %% [markdown]
# After Run, `bench.results` holds every number for your own cells.
#
# If you are reading this with no kernel, here is a picture of the workbench after two runs:
#
# ![The workbench, with a borehole log and the results of a run](../docs/workbench.png)
