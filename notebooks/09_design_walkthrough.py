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
# **Aims.** You will learn how the methods feed each other, why one load case is not enough, what the joints
# do to a ring, and what a checker looks for before signing. You need lessons 1 to 5, and the idea of a
# cracked concrete section.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
case_file = ""  # empty takes the example; another needs a log, a motion named L2, [liquefaction] and [lining]

# %%
import tomllib

import numpy as np

from tunnelkit import bundled, load_case, parse_case, run
from tunnelkit.analyses.lining import drawings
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
# Earth and water press on the crown with $p$, and on the sides with less: the water in full, and the earth
# times the lateral ratio $\lambda$. So the ring squats. Its sides move out by $\delta$, until the ground
# pushes back with a triangle of pressure whose peak is $k\delta$, where $k$ is the subgrade modulus.

# %%
checked = results.lining
drawings.plot_loads(checked.load_cases[0])

# %% [markdown]
# Each of these loads has a closed form for the moment at the crown of a ring of radius $R$ and bending
# stiffness $EI$. The *modified conventional method* allows for the joints in two ways. They make the ring
# softer, so $EI$ is multiplied by $\eta$. And a joint passes part of its moment to the segment of the next
# ring, so the segment's moment is multiplied by $1 + \zeta$. With $q_1$ and $q_2$ the side pressures at the
# top and the bottom, and $g$ the ring's own weight:
#
# $$\delta = \frac{(2p - q_1 - q_2)R^4}{24(\eta EI + 0.0454\,kR^4)}, \qquad
# M = \left[\frac{p - q_1}{4} - \frac{5(q_2 - q_1)}{48} - 0.1190\,k\delta
# + \left(\frac{3\pi}{8} - \frac{5}{6}\right) g\right] R^2$$
#
# The weight $g$ is missing from $\delta$ because the ring sags inside the shield's tail, before it meets the
# ground.

# %%
loads, k = checked.loads, checked.subgrade_modulus
p, q1, q2, radius = loads.vertical, loads.lateral_top, loads.lateral_bottom, loads.radius
stiffness = checked.ring.lining.bending_stiffness  # ηEI

delta = (2 * p - q1 - q2) * radius**4 / (24 * (stiffness + 0.0454 * k * radius**4))
pressures = (p - q1) / 4 - 5 * (q2 - q1) / 48 - 0.1190 * k * delta
moment = (pressures + (3 * np.pi / 8 - 5 / 6) * loads.weight) * radius**2
by_hand = (1 + checked.moment_increase) * moment
print(f"By hand {by_hand:.1f} kN·m/m, and by the library {checked.moment[0]:.1f}.")

# %%
plots.plot_permanent_forces(checked)

# %% [markdown]
# Notice that this moment peaks at the crown, where the earthquake's is zero. Adding the two maxima would be
# wasteful, so they are added angle by angle, with the earthquake in both directions.
#
# ## 4. Load cases
#
# The water table will not stay where the borehole found it, and a sewer is not always empty. The case lists
# two further states: the water 4 m lower with a road on top, and a storm that fills the sewer to the street.
# The storm is rare, so its allowable stresses are half as large again.

# %%
tables.load_case_table(checked)

# %% [markdown]
# The ground as it was logged passes, and both of the others fail. Water presses equally from all sides, so
# it adds thrust and little moment. When it falls, the soil's effective weight takes its place, and only
# $\lambda$ of that reaches the sides. Water inside takes most of the thrust away.

# %%
plots.plot_capacity(checked)

# %% [markdown]
# Notice that the loads lie low on the curve, where more axial force gives *more* capacity. That is why the
# least thrust can be the worst case.
#
# ## 5. The joints
#
# $\eta$ and $\zeta$ were the designer's guesses. The *beam-spring model* needs neither. It takes two rings,
# one turned against the other, with a spring at each segment joint and at each bolt between the rings. Here
# a joint is a flat contact, which opens once the thrust leaves the middle third of its face. Nobody knows
# where the builder will put the small key segment, so the rings are tried at every turn of 15°.

# %%
governing = checked.governing_case
jointed = governing.beam_spring
print(f"The joints imply η = {jointed.rigidity_ratio:.2f} and ζ = {jointed.moment_increase:.2f}.")
drawings.plot_joints(checked.ring.joints, jointed.worst, governing.combinations[0].moment[0])

# %% [markdown]
# Notice that where one ring's moment dips at a joint, the other's rises. That transfer is what $\zeta$ stands
# for. Each check takes the worse of the two models.
#
# ## 6. Every check
#
# The *utilisation* is the demand over the capacity, so it must not pass 1. The table gives each check where
# it is worst: in the segment, at its joints, along the tunnel, and while the tunnel is built.

# %%
tables.check_table(checked)

# %% [markdown]
# The steel governs, under low water and with no earthquake. Level 2 is checked on curvature and not on
# moment, because a cracked segment softens and then follows the ground. It is far from its limit here. Along
# the tunnel, though, that earthquake uses most of the strength of the bolts between the rings.
#
# ## 7. A segment that passes
#
# Two inputs were judged and not measured: $\lambda$ and $k$. Below is the segment under the ground's own
# loads. Lower the two, or the water table, and see how soon the steel fails. Then compare adding steel with
# thickening the segment, which also attracts moment.

# %%
widgets.segment()

# %% [markdown]
# The loads are not ours to change, so the segment must. We try 0.3 m with larger bars, and three stronger
# bolts in each joint, nearer to its inner face. A case is only nested values, so Python can edit it.

# %%
path = bundled.CASES / "walkthrough.toml"
data = tomllib.loads(path.read_text(encoding="utf-8"))
data["tunnel"]["lining"]["thickness"] = 0.3
data["lining"]["reinforcement"].update(inner_steel="2648 mm2", outer_steel="2648 mm2", bar_diameter="19 mm")
data["lining"]["joints"].update(bolts=3, bolt_grade="10.9", bolt_depth=0.2)
revised = run(parse_case(data, source=path)).lining
plots.plot_utilisations(revised)

# %% [markdown]
# Every utilisation is now below 1. A signature covers only what was checked, so the result also lists each
# check that lacked an input, with the keys that would make it. This case gives them all.

# %%
revised.verdict, revised.not_made

# %% [markdown]
# `tunnelkit report walkthrough.toml` writes all of this as a document, with the checks in its summary and
# each formula with its numbers in it. Read its actions first.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** The ring has $R$ = 2.625 m, 213.5 kPa on its crown and about 163 kPa on its sides. Estimate its crown
# moment with no ground reaction.
#
# <details><summary>Worked answer</summary>
#
# A free ring takes $(p - q)R^2/4$, in kN·m/m. The ground's reaction lowers it, and the self-weight and
# $\zeta$ raise it, so the design's 90 is plausible. It is a small difference of two large pressures, which is
# why $\lambda$ matters so much.
#
# ```pycon
# >>> round((213.5 - 163) * 2.625**2 / 4)
# 87
# ```
#
# </details>

# %% [markdown]
# **2.** The segment carries $M$ = 90.1 kN·m/m with $N$ = 440 kN/m. What is the steel's stress, and what would
# it be with half of that thrust?
#
# <details><summary>Worked answer</summary>
#
# Thrust closes the cracks. With half of it the steel exceeds its allowable 200 MPa.
#
# ```pycon
# >>> from tunnelkit.lining import ConcreteSection
# >>> segment = ConcreteSection(thickness=0.25, inner_steel=1589e-6, outer_steel=1589e-6,
# ...                           inner_cover=0.05, outer_cover=0.05)
# >>> (segment.stresses(axial=[440, 220], moment=90.1).steel / 1000).round().tolist()
# [195.0, 261.0]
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
