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
# # From checking to deciding
#
# A check answers one question: does this segment pass? A designer has two more. Which segment should I
# choose? And since half of my inputs are guesses, how sure is the answer? This lesson follows no paper. Its
# tunnel is a simpler form of the invented sewer of lesson 9, under its permanent loads alone.
#
# **Aims.** You will learn why a thicker ring is not always safer, how to find the lightest one that passes,
# how to rank uncertain inputs by their effect, and what a share of failing samples does and does not mean.
# You need lesson 9.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
lateral_ratio = 0.45  # λ
subgrade_modulus = 20_000.0  # k, kPa/m
samples = 64  # a power of two

# %%
import numpy as np
from scipy.stats import qmc

from tunnelkit.course.deciding import figures as plots
from tunnelkit.course.deciding import sewer, widgets
from tunnelkit.reporting import check_parameters
from tunnelkit.studies import size_segment, study_sensitivity

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# The tunnel is 5.5 m across, and its axis is 15 m deep. Its segment has the thickness $t$ (m), and bars of
# area $A_s$ (m² in each metre of tunnel) at each face. Every check $i$ sets a demand $S_i$, such as the
# stress in the bars, against a capacity $R_i$, such as the allowable stress. Their ratio is the check's
# *utilisation*, and the greatest of them is the *governing* utilisation:
#
# $$U = \max_i \frac{S_i}{R_i}$$
#
# The segment passes if $U \le 1$. So a whole design calculation is one function,
# $U(t, A_s, x_1, x_2, \ldots)$, where the $x_j$ are the inputs that we do not choose, such as the lateral
# ratio $\lambda$ and the subgrade modulus $k$. Here `sewer.utilisation` is that function. It runs the checks
# of lesson 9: the stresses in
# the concrete and in the bars, and the shear.
#
# ## Sizing, step by step
#
# ### Step 1. Why more is not always safer
#
# In lesson 9 the ring squatted, its sides moved out by $\delta$ (m), and the ground pushed back with
# $k\delta$. That push takes moment out of the ring. Keep only a vertical pressure $p$ and a uniform side
# pressure $q$ (kPa). For a ring of radius $R$ (m) and bending stiffness $EI$ (kN·m²/m), that lesson's
# formulae become
#
# $$\delta = \frac{(p - q)R^4}{12\,(EI + 0.0454\,kR^4)}, \qquad
# M = \frac{(p - q)R^2}{4} - 0.1188\,k\delta R^2$$
#
# where $M$ (kN·m/m) is the moment at the crown. Put the first into the second:
#
# $$M = \frac{(p - q)R^2}{4}\left(1 - \frac{0.0396\,kR^4}{EI + 0.0454\,kR^4}\right)$$
#
# A very flexible ring keeps only $1 - 0.0396/0.0454$, or 13 %, of the moment, and a rigid one keeps all of
# it. Since $EI$ grows as $t^3$, a thicker ring gets less help from the ground and *draws more moment*. The
# lever arm of its bars grows only as $t$. So there can be a range in which more concrete raises the stress in
# the steel. An earthquake does the same, as lesson 1 showed.
#
# Here the ground is stiff and dry, and the bars are 2292 mm² a metre. The moment grows all the way, and the
# stress is least near 0.27 m. Raise the water table: its thrust closes the cracks, and the rise goes.

# %%
widgets.thickness()

# %% [markdown]
# ### Step 2. Try every candidate
#
# A search that halves an interval assumes that everything thicker than a passing ring passes too. We have
# just seen that it need not. But segments come in a few dozen sizes, so we can afford to try them all.
#
# ### Step 3. Choose the lightest
#
# One metre of tunnel of outer diameter $D$ (m) has the mean circumference $\pi(D - t)$. Its bars have the
# volume $V_s = 2A_s\,\pi(D - t)$, and its concrete has $V_c = t\,\pi(D - t) - V_s$, both in m³. With
# densities of 2.35 and 7.85 t/m³, its mass in t is
#
# $$m = 2.35\,V_c + 7.85\,V_s$$
#
# We choose the candidate of least $m$ among those with $U \le 1$. The library's search is in
# [sizing.py](../tunnelkit/studies/sizing.py).

# %% tags=["worked"]
ground = {"lateral_ratio": lateral_ratio, "subgrade_modulus": subgrade_modulus}
thicknesses, areas = [0.175, 0.2, 0.25, 0.3], [1014e-6, 1589e-6, 2292e-6, 3097e-6]
passing = {}
for t in thicknesses:
    for area in areas:
        circumference = np.pi * (5.5 - t)
        steel = 2 * area * circumference
        concrete = t * circumference - steel
        if sewer.utilisation(thickness=t, steel=area, **ground) <= 1:
            passing[t, area] = 2.35 * concrete + 7.85 * steel
lightest = min(passing, key=passing.get, default=())

sizing = size_segment(sewer.case(sizing={"thickness": thicknesses, "steel": areas}, **ground))
chosen = (sizing.chosen.thickness, sizing.chosen.steel) if sizing.chosen else ()
print(f"{len(passing)} of 16 pass. The lightest (t, As) is {lightest}; the library has {chosen}.")
assert len(lightest) == len(chosen) and np.allclose(lightest, chosen)

# %%
plots.plot_sizing(sizing)

# %% [markdown]
# Read along a row, and more steel helps a great deal. Read up the first column, and 70 % more concrete takes
# off less than a quarter. The lightest segment is a thin one with heavy bars. Whether it is the *best* is
# still your decision: bars cost more than their mass suggests, and a thin segment must also take the shield's
# jacks, which this case leaves out.
#
# ## Uncertainty, step by step
#
# ### Step 4. One input at a time
#
# Nobody measured $\lambda$ or $k$: they came from a table. Give each input $x_j$ a range, from $x_j^-$ to
# $x_j^+$, that you would be surprised to see exceeded. Move one input to each end and leave the others as
# they are. Its *swing* is
#
# $$\Delta_j = \max U - \min U$$
#
# over the two ends and the case as given. That costs two runs for each input. If $U$ is nearly linear, then
# $\Delta_j \approx |\partial U/\partial x_j|\,(x_j^+ - x_j^-)$. So an input matters only if the design is
# sensitive to it *and* it is poorly known. Sorted by their swings, the bars of the inputs make a *tornado
# chart*.
#
# ### Step 5. All inputs at once
#
# Inputs can also be wrong together. Take $n$ *samples*, each with every input somewhere in its range:
#
# $$x_j = x_j^- + u_j\,(x_j^+ - x_j^-), \qquad 0 \le u_j \le 1$$
#
# Random numbers $u_j$ would leave clumps and gaps. *Sobol points* are built to fill the space evenly, so
# fewer are needed. If $f$ of the samples fail, the share that fails is $\hat p = f/n$.
#
# ### Step 6. The error of that share
#
# If the samples were independent and the true share were $p$, then $\hat p$ would scatter about it with the
# standard deviation $\sqrt{p(1-p)/n}$. In 95 cases of 100 it would lie within $z$ = 1.96 of those. The
# values of $p$ that are that near our $\hat p$ have
#
# $$(\hat p - p)^2 \le z^2\,\frac{p\,(1 - p)}{n}$$
#
# This is a quadratic in $p$, and its two roots are *Wilson's interval*. With $a = z^2/n$, they solve
#
# $$(1 + a)\,p^2 - (2\hat p + a)\,p + \hat p^2 = 0$$
#
# We work this for a segment of 0.2 m with eight bars of 19 mm in a metre. The library's study is in
# [sensitivity.py](../tunnelkit/studies/sensitivity.py).

# %% tags=["worked"]
segment = {"thickness": 0.2, "steel": 2292e-6}
low = np.array([0.8 * lateral_ratio, 0.5 * subgrade_modulus, 3.0])  # λ, k, and the water table's depth
high = np.array([1.2 * lateral_ratio, 2.0 * subgrade_modulus, 7.0])
used = []
for u in qmc.Sobol(3, rng=0).random(samples):
    ratio, modulus, water = low + u * (high - low)
    used.append(
        sewer.utilisation(lateral_ratio=ratio, subgrade_modulus=modulus, water_table=water, **segment)
    )
share = np.mean(np.array(used) > 1)
a = 1.959964**2 / samples
interval = np.sort(np.roots([1 + a, -(2 * share + a), share**2]))

study = study_sensitivity(sewer.case(ranges=(low, high), **segment, **ground), samples=samples)
print(f"{share:.1%} fail, with the interval {interval[0]:.1%} to {interval[1]:.1%}.")
print(f"The library has {study.samples.failing_share:.1%}.")
assert np.allclose([share, *interval], [study.samples.failing_share, *study.samples.interval])

# %%
plots.plot_tornado(study)

# %% [markdown]
# No bar reaches the limit, and yet some samples fail, because two or three inputs can be low together. The
# study turns this into advice:

# %%
print(*study.advice(), sep="\n")

# %% [markdown]
# You now have two honest ways forward. You can buy the test and narrow the range, or you can buy a stronger
# segment that passes over the whole range. For a short tunnel the segment is usually cheaper, and for a long
# one the test.
#
# On your own case, `tunnelkit size` and `tunnelkit sensitivity` do all of this with every analysis, and the
# second finds the assumed values by itself. [Sizing and sensitivity](../docs/studies.md) describes both.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** Predict first. Take the widget's stiff, dry ground. Does the stress in the bars rise or fall when the
# segment goes from 0.3 to 0.4 m? And if the ground gave no reaction at all?
#
# <details><summary>Worked answer</summary>
#
# In stiff ground it rises, because the thicker ring loses the ground's help. With no reaction the moment
# hardly depends on the thickness, so the longer lever arm wins and the stress falls.
#
# ```pycon
# >>> dry = {"steel": 2292e-6, "lateral_ratio": 0.36, "water_table": 20}
# >>> for k in (80_000, 0):
# ...     thin, thick = (
# ...         sewer.utilisation("steel_stress", thickness=t, subgrade_modulus=k, **dry)
# ...         for t in (0.3, 0.4))
# ...     print("rises" if thick > thin else "falls")
# rises
# falls
# ```
#
# </details>

# %% [markdown]
# **2.** Suppose that none of 64 samples fails. Change the second worked cell to take `share = 0`. How great
# might the true share still be? How many samples would it take to show that it is under 1 %?
#
# <details><summary>Worked answer</summary>
#
# With $\hat p = 0$ the upper root is $a/(1 + a) = z^2/(n + z^2)$. So 64 clean samples leave room for one
# failure in 18, and 1 % takes 381 of them. The rare failures that a design code is concerned with are far
# beyond this method.
#
# ```pycon
# >>> z2 = 1.96**2
# >>> round(z2 / (64 + z2), 3), int(np.ceil(z2 / 0.01 - z2))
# (0.057, 381)
# ```
#
# </details>

# %% [markdown]
# **3.** A design decision. There is no time for a test, so the segment must pass at the worst corner of the
# three ranges. Say which corner that is, and find the least of the four areas of steel with which a 0.25 m
# segment passes there.
#
# <details><summary>Worked answer</summary>
#
# The ring bends most when its sides are pushed least: with the lowest $\lambda$, the lowest $k$, and the
# *deepest* water table, since water presses equally all round. Designing for that corner is cautious,
# because all three are seldom at their worst together.
#
# ```pycon
# >>> corner = {"lateral_ratio": 0.36, "subgrade_modulus": 10_000, "water_table": 7}
# >>> for area in (1014, 1589, 2292, 3097):
# ...     print(area, f"{sewer.utilisation(thickness=0.25, steel=area / 1e6, **corner):.2f}")
# 1014 2.64
# 1589 1.76
# 2292 1.27
# 3097 0.96
# ```
#
# </details>

# %% [markdown]
# ## Where the method stops
#
# **The ranges are judgement.** A different engineer would give others, and get another share. Use the share
# to compare designs and to decide on tests. It is not the reliability index of any code, which rests on
# measured distributions and counts the error of the model too.
#
# **One input at a time misses what inputs do together.** In Ishigami's test function,
# $\sin x_1 + 7\sin^2 x_2 + 0.1\,x_3^4\sin x_1$, the third input has no swing at all while $x_1 = 0$, and yet
# it takes part in a quarter of the variance. Samples see this, and the tornado does not.
#
# **Inputs are not all independent.** A stiffness and a strength that were both derived from one blow count
# are wrong together, so the library moves them together. It knows of no other link, such as that between
# $\lambda$ and $k$.
#
# **Sizing changes two things only.** The covers, the joints and the bars' diameter stay as they are, and
# only the checks that the case asks for are made.
