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
# # Liquefaction
#
# Sections 3.4 and 3.5(2) of the seismic guideline for shield tunnels and shafts. Equations carry its numbers;
# the words are ours. It follows the lesson on the free field.
#
# **Aims.** You will learn which layers to assess, how a blow count becomes a safety factor, and what a
# liquefied layer does to the displacement that the tunnel sees. You need effective stress.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
spt_n = 10.0  # of the sand
fines_percent = 15.0
water_table = 2.0  # m

# %%
from tunnelkit import seismic
from tunnelkit.course.guideline import ground_figures as plots
from tunnelkit.course.guideline import widgets
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## Which layers
#
# Shaking makes loose sand want to pack tighter. Under water it has no time to, so the water takes the load,
# the effective stress falls, and the stiffness goes with it. The guideline assesses a saturated sandy layer
# that meets three conditions:
#
# 1. The water table is within 10 m of the surface.
# 2. Its fines are at most 35 %, or its plasticity index at most 15. Plastic fines hold the grains together.
# 3. $D_{50}$ is at most 10 mm and $D_{10}$ at most 1 mm. Coarser soil drains.
#
# A layer without the tests to decide this is *not assessed*, which is not the same as safe.
#
# ## Resistance
#
# The resistance comes from the bridge code of 1996. The blow count is first brought to a standard depth,
# with $\sigma'_v$ in kPa, then raised for fines, which lower a blow count more than they lower the strength:
#
# $$N_1 = \frac{170N}{\sigma'_v + 70}, \qquad N_a = c_1N_1 + c_2, \qquad
# R_L = 0.0882\sqrt{N_a/1.7} + 1.6\times10^{-6}\max(0, N_a - 14)^{4.5}$$
#
# Up to 10 % of fines, $c_1 = 1$ and $c_2 = 0$. Above that $c_2 = (F_c - 10)/18$, and $c_1 = (F_c + 40)/50$ up
# to 60 %. These formulae come from secondary sources, and were not compared with the printed code.

# %%
seismic.cyclic_strength(spt_n=16, effective_stress=66.86, fines_percent=15)

# %%
plots.plot_cyclic_strength()

# %% [markdown]
# Dense sand hardly liquefies at all, hence the steep end. The edition of 2017 no longer lets the strength
# fall to zero. Change the fines to see where else the editions differ.

# %%
widgets.cyclic_strength()

# %% [markdown]
# A motion from a nearby fault (type II) has few strong cycles, so the resistance is $R = c_wR_L$, with $c_w$
# rising from 1 to 2 for stronger soil. For other motions $c_w = 1$.
#
# ## Load, and the verdict
#
# The load is the shear stress of the free field over the effective stress:
#
# $$F_L = \frac{R}{L}, \qquad L = \frac{\tau}{\sigma'_v} \qquad (3.4\text{-}1, 2)$$
#
# With $F_L \le 1$ the soil liquefies. Up to 1.5 the design must still allow for excess pore pressure. One
# number for the whole site weights the shortfall towards the surface:
# $P_L = \int_0^{20}\max(0, 1 - F_L)(10 - 0.5z)\,dz$.
#
# Here is the sheet for 12 m of sand with $N$ = 10 on clay, under the Level 2 type II spectrum.

# %%
plots.plot_sheet(spt_n, fines_percent, water_table)

# %% [markdown]
# The top of the sand is safest: its blow count is worth more, and the dry soil above it adds to the effective
# stress. The clay is screened out. Heed the first warning. The clay below is strained past the method's
# range and limits the stress that reaches the sand, so this sheet may be too hopeful.
#
# Lower the water table, or compact the sand. Take the fines above 35 %, and the layer cannot be assessed,
# since it has no plasticity index.

# %%
widgets.sheet()

# %% [markdown]
# ## The displacement of liquefied ground
#
# The guideline keeps the stress profile, and changes the strain where $F_L \le 1$, in either of two ways. Its
# values are in a chapter that we do not have, so both are your input.
#
# **(a) Replace the strain**, here by 2 %:

# %%
plots.plot_replaced_strain()

# %% [markdown]
# Notice that the extra movement is the extra strain times the liquefied thickness, whatever the stress was.

# %%
widgets.replaced_strain()

# %% [markdown]
# **(b) Reduce the modulus**, here to a fifth. If a case gives no factor, the bridge code's $D_E$ stands in,
# and the report says so.

# %%
plots.plot_reduced_modulus()

# %% [markdown]
# Either way the ground below is unchanged, and all that is above rides along. A tunnel that crosses the
# bottom of the liquefied zone is sheared hardest. One inside it may also float, which is a separate check.

# %%
widgets.reduced_modulus()

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** A clean sand has $N$ = 8 where $\sigma'_v$ = 60 kPa, and the earthquake's shear stress is 18 kPa.
# Does it liquefy, with $c_w$ = 1?
#
# <details><summary>Worked answer</summary>
#
# It does: $F_L$ is well below 1.
#
# ```pycon
# >>> strength = 0.0882 * (170 * 8 / (60 + 70) / 1.7) ** 0.5
# >>> round(strength, 3), round(strength / (18 / 60), 2)
# (0.219, 0.73)
# >>> found = seismic.cyclic_strength(spt_n=8, effective_stress=60, fines_percent=5)
# >>> print(f"{found.cyclic_strength:.3f}")
# 0.219
# ```
#
# </details>

# %% [markdown]
# **2.** To what blow count must that sand be compacted for $F_L > 1$? And to be clear of excess pore
# pressure?
#
# <details><summary>Worked answer</summary>
#
# Because the curve steepens, the second aim costs fewer extra blows than the first.
#
# ```pycon
# >>> def factor(n):
# ...     found = seismic.cyclic_strength(spt_n=n, effective_stress=60, fines_percent=5)
# ...     return found.cyclic_strength / (18 / 60)
# >>> [next(n for n in range(8, 50) if factor(n) > aim) for aim in (1, 1.5)]
# [15, 20]
# ```
#
# </details>

# %% [markdown]
# **3.** A layer 4 m thick has $F_L$ = 0.7. Find $P_L$ if its top is at 2 m, and at 14 m.
#
# <details><summary>Worked answer</summary>
#
# The weight is linear in depth, so take it at the layer's middle. The deep layer counts a quarter as much,
# though for a tunnel at that depth it is the one that matters.
#
# ```pycon
# >>> [round((1 - 0.7) * (10 - 0.5 * (top + 2)) * 4, 1) for top in (2, 14)]
# [9.6, 2.4]
# ```
#
# </details>
