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
# # Strong earthquakes
#
# The guideline prefers a response analysis, and allows its simple methods in place of one. This lesson shows
# why those methods fail under Level 2, and what a design takes then. It follows the lessons on the free field
# and on liquefaction.
#
# **Aims.** You will learn what a soil curve implies about strength, how a weak layer acts as a fuse, why a
# low strength is not the safe side, and why a failed layer is reported as slip.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
cohesion = 25.0  # kPa, of the weak clay
scale = 1.0  # times the Level 2 type II spectrum

# %%
from tunnelkit import seismic
from tunnelkit.course.guideline import strong_figures as plots
from tunnelkit.course.guideline import widgets
from tunnelkit.course.guideline.teaching_site import TUNNEL, banded_ground, standard_response, strong_record
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## A curve has a strength that nobody chose
#
# A hyperbolic curve, $G/G_0 = 1/(1 + \gamma/\gamma_r)$, is fitted to tests below about 0.1 % of strain. Its
# stress is $\tau = G\gamma$, and at large strain that tends to $G_0\gamma_r$. The soil's real strength is
# another matter: $S = c + \sigma'_v\tan\phi$. Compare them in a made-up site, with 8 m of sand on 2 m of weak
# clay on 20 m of dense gravel.

# %%
import numpy as np

ground = banded_ground(cohesion)
for layer, depth in zip(ground.layers, (6, 9, 20), strict=True):
    implied = layer.density * layer.vs**2 * layer.curve.reference_strain
    real = layer.cohesion + ground.effective_stress(depth) * np.tan(np.radians(layer.friction_angle))
    print(f"{layer.name:7} at {depth:2} m: the curve carries {implied:3.0f} kPa, the soil {real:3.0f} kPa")

# %% [markdown]
# The curve makes the sand the weakest layer, and in truth the clay is. So the nonlinear response keeps the
# curve only up to a strain $\gamma_1$, and from there follows a second hyperbola up to $S$:
#
# $$\tau = \tau_1 + \frac{G_td}{1 + G_td/(S - \tau_1)}, \qquad d = \gamma - \gamma_1$$
#
# Unloading follows thirty springs that yield in turn, with the loop thinned to the curve's own damping.

# %%
plots.plot_soil()

# %% [markdown]
# Small loops follow the curve, and large ones reach the strength. Lower the strength, and watch the backbone
# leave the curve sooner.

# %%
widgets.soil()

# %% [markdown]
# ## Why the simple methods fail
#
# The **spectrum method** assumes that the stress rises with depth as a sine. The weakest sublayer caps that
# sine, and so caps the stress at every depth, however hard the bedrock shakes. **Multiple reflection** gives
# each sublayer one stiffness for the whole earthquake, so its soil never yields and never recovers. The
# **nonlinear response** steps through time. Here are all three, for a tunnel from 17 to 23 m.

# %%
record = strong_record(scale)
methods = {
    "spectrum": standard_response(ground, "2-II", scale),
    "multiple reflection": seismic.equivalent_linear(ground=ground, record=record, applied_at="outcrop"),
    "nonlinear": seismic.nonlinear_response(ground=ground, records=[record], tunnel=TUNNEL),
}
for name, site in methods.items():
    moved = 1000 * site.peak_between(*TUNNEL)
    print(f"{name:20} crown past invert {moved:4.1f} mm, reliable: {site.reliable}")

# %%
plots.plot_compared(methods)

# %% [markdown]
# Look at the stress below the clay. The gravel has its own mass, and the bedrock must accelerate it whatever
# happens above. The spectrum method cannot see that, and leaves the tunnel almost unloaded. Its error is on
# the unsafe side, and it grows with the earthquake:

# %%
plots.plot_growth(cohesion)

# %% [markdown]
# While no layer fails, the methods are of one size. Then the spectrum method's answer stops growing. This
# is why a case with no `method` is run nonlinear once the guideline's method is out of its range.
#
# ## A weak layer is a fuse
#
# The clay can pass up no more than its strength. The ground above it, of mass $m$ for each m², therefore
# accelerates at about $S/m$ as a whole, and slides for the rest.

# %%
plots.plot_in_time(cohesion, scale)

# %% [markdown]
# The surface shakes far less than the bedrock, and moves far more. Raise the cohesion: the slip falls, and
# the sand above is shaken harder.

# %%
widgets.fuse()

# %% [markdown]
# So **a low strength is not the safe side**. It gives the most slip, but the least stress in the sand that
# might liquefy. A design runs a low and a high strength, and takes the worse for each value:

# %%
for trial in methods["nonlinear"].trials:
    stress = trial.stress_at(np.array([6.0]), trial.stress)[0]
    slip = 1000 * trial.peaks_between(8, 10).mean()
    print(f"strength × {trial.strength_factor}: slip {slip:3.0f} mm, stress in the sand {stress:4.1f} kPa")

# %% [markdown]
# The slip gathers in the clay's lowest sublayer. Halve that sublayer and its strain nearly doubles, while the
# slip stays the same. That is why a report gives the slip, and why its test of convergence is on
# displacements.
#
# ## One record is one throw of the dice
#
# Records with the same spectrum give different slips, since sliding depends on the order of the pulses. A
# design takes the mean of seven.

# %%
spectrum = seismic.JraSpectrum(level="2-II", ground_type="I", zone_factor=scale)
suite = seismic.synthetic_suite(spectrum=spectrum, duration=20)
seismic.nonlinear_response(ground=ground, records=suite.records, tunnel=TUNNEL, strength_factors=[1]).trials[
    0
]

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** Nine metres of soil of 1.8 t/m³ lie above a plane in clay with $S$ = 25 kPa. What is the greatest
# acceleration that they can have as a whole?
#
# <details><summary>Worked answer</summary>
#
# It is the strength over the mass, about 0.16 g, whatever the earthquake.
#
# ```pycon
# >>> round(25 / (1.8 * 9), 2)
# 1.54
# ```
#
# </details>

# %% [markdown]
# **2.** The ground under that plane accelerates at 5 m/s² for 0.3 s, and then keeps its speed. How far does
# the block slide?
#
# <details><summary>Worked answer</summary>
#
# The block falls behind during the pulse, and then catches up at its own 1.54 m/s². This is Newmark's sliding
# block, and half a metre is the order of the slip in the lesson.
#
# ```pycon
# >>> behind = (5 - 1.54) * 0.3
# >>> round(behind * 0.3 / 2 + behind**2 / (2 * 1.54), 2)
# 0.51
# ```
#
# </details>

# %% [markdown]
# **3.** The bridge code's liquefaction load is $L = (1 - 0.015z)\,k\,\sigma_v/\sigma'_v$, with $k$ = 0.7 for
# this site. Find it at 6 m, with the water at 2 m. Why does a design take it?
#
# <details><summary>Worked answer</summary>
#
# It is over twice the load of the response, whose stress the clay limits. That shelter rests on one
# thin layer being weak everywhere along the tunnel, which a borehole cannot show.
#
# ```pycon
# >>> site = banded_ground(25)
# >>> round((1 - 0.015 * 6) * 0.7 * site.vertical_stress(6) / site.effective_stress(6), 2)
# 1.01
# ```
#
# </details>
