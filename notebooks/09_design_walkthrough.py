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
# # From a borehole to a signed check
#
# The earlier lessons each follow one paper. This one follows one section: a sewer tunnel of 5.5 m in terrace
# deposits. The site, the earthquakes and the segment are all invented.
#
# **Aims.** You will learn how the methods feed each other, why the permanent loads usually govern, and what a
# checker looks for before signing. You need lessons 1 to 5, and the idea of a cracked concrete section.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
case_file = ""  # empty takes the example; another needs a log, a motion named L2, [liquefaction] and [lining]

# %%
from tunnelkit import bundled, load_case, run
from tunnelkit.analyses.lining import figures as plots
from tunnelkit.analyses.liquefaction import figures as liquefaction
from tunnelkit.analyses.ring import figures as ring
from tunnelkit.analyses.site import figures as site
from tunnelkit.course.walkthrough import tables, widgets
from tunnelkit.drawing import log, section
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## 1. The ground
#
# The case file names the borehole's own exchange file. Rules turn it into layers, and the case overrides what
# the laboratory measured.

# %%
case = load_case(case_file or bundled.CASES / "walkthrough.toml")
log.plot_log(case.log)

# %% [markdown]
# Notice that only the gravel has a measured velocity, and that it has become the bedrock. Above it $V_s$ is
# derived from the blow counts: the first thing that a checker will ask about. Running the case gives every
# result.

# %%
results = run(case)
section.plot_case(results)

# %% [markdown]
# Notice that the tunnel straddles the sand and the silt.
#
# ## 2. The earthquake
#
# Each record is carried up from the bedrock, and the soil softens as it strains. Under Level 2:

# %%
site.plot_profiles(results.site["L2"])

# %% [markdown]
# Notice that the strain stays far below 1 %, so the method holds. If it did not, every check under this
# motion would be marked *in doubt*. Next, whether the sand liquefies:

# %%
liquefaction.plot_liquefaction(results.liquefaction["L2"])

# %% [markdown]
# Notice that it is too dense to. So the ring takes this free field as it is. It crosses a boundary, and the
# case has run the finite elements without being asked; the series is dashed.

# %%
shaken = results.ring["L2"]
ring.plot_ring_forces(shaken.finite_element, other=shaken)

# %% [markdown]
# Notice that the moment peaks on the diagonals.
#
# ## 3. The permanent loads
#
# Earth and water press on the crown with $p$, and on the sides with less. The ring squats until the ground
# beside it pushes back, with a triangle of pressure $k\delta$. The joints make it softer, by $\eta$, and pass
# part of their moment to the next segment, by $\zeta$.

# %%
results.lining.loads

# %%
plots.plot_permanent_forces(results.lining)

# %% [markdown]
# Notice that this moment peaks at the crown, where the earthquake's is zero. Adding the two maxima would be
# wasteful, so they are added angle by angle, with the earthquake in both directions.
#
# ## 4. The section

# %%
plots.plot_capacity(results.lining)

# %% [markdown]
# Notice that the loads lie low on the curve, where more axial force gives *more* capacity. A high water table
# is therefore kind to the ring, and the least thrust can be the worst case.

# %%
tables.check_table(results.lining)

# %% [markdown]
# Every utilisation is below 1. The steel under the permanent loads governs, because the earthquake's
# allowable stresses are half as large again.
#
# ## 5. Before you sign
#
# Two inputs were judged and not measured: the lateral ratio $\lambda$ and the subgrade modulus $k$. Lower
# them, and see how soon the steel fails. Then compare adding steel with thickening the segment, which also
# attracts moment.

# %%
widgets.segment()

# %% [markdown]
# A signature covers only what was checked, so the report lists what was not:

# %%
results.lining.not_checked

# %% [markdown]
# `tunnelkit report walkthrough.toml` writes all of this as a document, with the checks in its summary and
# each formula with its numbers in it. Read its warnings first.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** The ring has $R$ = 2.625 m, 213.5 kPa on its crown and about 163 kPa on its sides. Estimate its crown
# moment with no ground reaction.
#
# <details><summary>Worked answer</summary>
#
# A free ring takes $(p - q)R^2/4$, in kN·m/m. The ground's reaction lowers it, and the self-weight and
# $\zeta$ raise it, so the design's 79 is plausible. It is a small difference of two large pressures, which is
# why $\lambda$ matters so much.
#
# ```pycon
# >>> round((213.5 - 163) * 2.625**2 / 4)
# 87
# ```
#
# </details>

# %% [markdown]
# **2.** The segment carries $M$ = 79.2 kN·m/m with $N$ = 450 kN/m. What is the steel's stress, and what would
# it be with half of that thrust?
#
# <details><summary>Worked answer</summary>
#
# Thrust closes the cracks. With half of it the steel passes its allowable 200 MPa.
#
# ```pycon
# >>> from tunnelkit.lining import ConcreteSection
# >>> segment = ConcreteSection(thickness=0.25, inner_steel=1589e-6, outer_steel=1589e-6,
# ...                           inner_cover=0.05, outer_cover=0.05)
# >>> (segment.stresses(axial=[450, 225], moment=79.2).steel / 1000).round().tolist()
# [154.0, 219.0]
# ```
#
# </details>

# %% [markdown]
# **3.** What weighs more for each metre: the 5.5 m tunnel, with 0.25 m of concrete at 2.6 t/m³, or the water
# that it displaces? What follows?
#
# <details><summary>Worked answer</summary>
#
# The water, twice over (in kN/m). Only the soil above holds the tunnel down, and soil that liquefies holds
# less.
#
# ```pycon
# >>> from math import pi
# >>> round(2.6 * 9.81 * pi * 5.25 * 0.25), round(9.81 * pi * 5.5**2 / 4)
# (105, 233)
# ```
#
# </details>
