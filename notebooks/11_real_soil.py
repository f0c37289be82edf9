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
# # Ground movement in real soil
#
# Lesson 7 drove a shield through elastic ground. Measured troughs are deeper and narrower than the ones that
# it gives. This lesson shows why, and what a design takes instead. Its clay and its measurements are
# invented.
#
# **Aims.** You will learn why an elastic trough is too wide and shallow, why yielding alone does not mend it,
# what holds the face, how clay goes on settling, and how to read a volume loss from measurements.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
volume_loss = 0.01  # the share of the tunnel's area that the ground closes in by

# %%
import numpy as np

from tunnelkit import drive, support
from tunnelkit.analyses.drive import soil_figures
from tunnelkit.analyses.face.figures import plot_face
from tunnelkit.course.real_soil import figures as plots
from tunnelkit.course.real_soil import widgets
from tunnelkit.course.real_soil.ground import OFFSET, TUNNEL, clay, driven
from tunnelkit.drive.long_term import long_term
from tunnelkit.drive.nonlinear import Driver, at_rest
from tunnelkit.drive.reaction_curve import reaction_curve
from tunnelkit.fem import Lining
from tunnelkit.fem.nonlinear.layers import LayeredSoil
from tunnelkit.ground import Ground, Layer
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## 1. Why an elastic trough is wide
#
# A tunnel of radius $a$ = 3 m lies at a depth of $z_0$ = 20 m in stiff clay. The ground closes in by a share
# $V_L$ of its area, the *volume loss*. Clay has no time to drain, so it keeps its volume, and the trough at
# the surface must hold the same area, $V = V_L\pi a^2$. Only its shape is left to decide.
#
# Soil that keeps its volume flows toward the tunnel as toward a drain: at a distance $r$ it moves by
# $V/2\pi r$. With a free surface, that gives Sagaseta's settlement at an offset $x$. Measured troughs follow
# a Gaussian curve instead, whose steepest slope is at about $i = 0.5z_0$:
#
# $$S_{elastic} = \frac{V}{\pi}\frac{z_0}{x^2 + z_0^2}, \qquad
# S_{measured} = \frac{V}{\sqrt{2\pi}\,i}\exp\left(-\frac{x^2}{2i^2}\right)$$

# %%
area, depth = volume_loss * np.pi * 3**2, 20
elastic = area / np.pi * depth / (OFFSET**2 + depth**2)
measured = area / (np.sqrt(2 * np.pi) * 10) * np.exp(-(OFFSET**2) / (2 * 10**2))
beyond = 1 - 2 / np.pi * np.arctan(25 / depth)
print(f"Elastic {1000 * elastic.max():.1f} mm, and as measured {1000 * measured.max():.1f} mm.")
print(f"{beyond:.0%} of the elastic trough lies beyond 25 m, where the measured one has ended.")
print(f"The finite elements give {1000 * driven('elastic', loss=volume_loss).max_settlement:.1f} mm.")

# %% [markdown]
# The modulus is nowhere in that formula, so no choice of it can help. An elastic body spreads the movement as
# $1/r$, far to each side, and little is left above the tunnel.
#
# ## 2. Yielding alone changes little
#
# Mohr–Coulomb's soil is elastic until its shear stress reaches its strength. Here that happens only next to
# the wall, if at all. The rest of the ground still spreads the movement as before.

# %%
yielding = driven("mohr_coulomb", loss=volume_loss)
print(f"With yielding the surface settles {1000 * yielding.max_settlement:.1f} mm.")

# %% [markdown]
# ## 3. Soil is stiff where it is hardly strained
#
# Real soil starts to soften long before it yields. Its curve is that of the earthquake lessons: the secant
# modulus is $G_0/(1 + \gamma/\gamma_r)$, where $G_0 = \rho V_s^2$, $\gamma$ is the shear strain, and
# $\gamma_r$ is the reference strain. The tangent modulus falls faster, as $G_0/(1 + \gamma/\gamma_r)^2$. The
# library follows that curve with springs in parallel that slip in turn, so the soil is stiff again when its
# strain reverses ([source](../tunnelkit/fem/nonlinear/soil.py)).

# %%
plots.plot_stiffness()

# %% [markdown]
# Notice that the soil is soft around and above the tunnel, and stiff to the sides and below. The stiff ground
# stays nearly still, so the same lost volume must come from a narrower band.

# %%
plots.plot_troughs(100 * volume_loss)

# %% [markdown]
# Notice that the law closes only part of the gap to the Gaussian trough. How the wall moves matters as much.
# When its stress is released, the invert rises too. A real lining sinks to the bottom of its void, so nearly
# all the loss is at the crown, and that trough is close to the measured one. No model is sure to be right, so
# a design takes the deepest of them. Predict what a deeper base does to the elastic trough, and then try it.

# %%
widgets.troughs()

# %% [markdown]
# ## 4. The ground reaction curve
#
# Now take dry sand, and lower a uniform pressure on the wall. The sand arches, so it needs far less than its
# own weight. Once the yielded zone forms a mechanism, more movement brings no further relief: that level is
# the collapse pressure. Lesson 2 found it in two other ways.

# %%
sand = Layer(thickness=32, density=1.8, youngs_modulus=5e4, poisson=0.3, cohesion=2, friction_angle=30)
dry = Ground(layers=[sand])
start = at_rest(drive.DriveSection(ground=dry, tunnels=[TUNNEL]), LayeredSoil(ground=dry), 32)
curve = reaction_curve(start)
bounds = support.limit_analysis(ground=dry, radius=3, depth=20, blow_out=False, most_triangles=800)
others = {
    "minimum_pressure": support.analyse_support(ground=dry, radius=3, depth=20).minimum_pressure,
    "safe_pressure": bounds.safe_pressure,
    "collapse_pressure": bounds.collapse_pressure,
}
soil_figures.plot_reaction_curve(curve, others)

# %% [markdown]
# Notice that most of the relief comes in the first 2 % of loss, and that the curve ends at the two bounds.
# Those are for a sand that dilates at its friction angle, and ours does not, so it could have needed more.

# %%
soil_figures.plot_yielded({"At the end of the curve": curve.last})

# %% [markdown]
# Notice that the yielded zone is a funnel that reaches the surface, and not the circle of lesson 2.
#
# ## 5. The face
#
# The face is a problem in three dimensions. A wedge of soil slides toward the shield at an angle $\theta$,
# under its own weight and that of the soil above. The chamber must hold it with a factor of 1.5, and the
# water with one of 1.05, yet must not lift the ground ([source](../tunnelkit/drive/face.py)).

# %%
wet = Ground(layers=[sand], water_table=2)
face = drive.analyse_face(ground=wet, tunnel=TUNNEL, support=drive.FaceSupport(shield="slurry"))
plot_face(face, wet)

# %% [markdown]
# Notice that the water is most of the least pressure. The soil's share is small, because it arches.
#
# ## 6. The long term
#
# The drive leaves the clay's pore pressure out of balance, and it drains over years. If the lining leaks, the
# tunnel also acts as a drain: the water pressure around it falls, the effective stress rises, and the clay
# compresses.

# %%
ring = Lining(thickness=0.25, axial_stiffness=8e6, bending_stiffness=4e4, mass=0.6)
section = drive.DriveSection(ground=clay(), tunnels=[TUNNEL], lining=ring)
start = at_rest(section, LayeredSoil(ground=section.ground, model="small_strain"), 24)
lined = Driver(section=section).drive(start, "volume_loss", [volume_loss], OFFSET).last
soil_figures.plot_long_term(long_term(section, lined, drive.Consolidation(), OFFSET))

# %% [markdown]
# Notice that a tight lining adds little settlement, and ends with the whole water pressure on it. A lining
# that leaks freely carries a little less, and settles the surface by several times what the drive did.
#
# ## 7. Learning from the last section
#
# The volume loss depends on the crew as much as on the soil, so it is best measured. These synthetic readings
# have a loss of 0.8 %, a width of $i/z_0$ = 0.45, and 0.3 mm of noise. A lorry has pushed one stud down.

# %%
studs = np.arange(-28.0, 29, 4)
true = drive.GaussianTrough(tunnel=TUNNEL, volume_loss=0.008, trough_width=0.45).at(studs)[:, 1]
read = true + np.random.default_rng(0).normal(0, 0.0003, len(studs))
read[10] += 0.005
found = drive.analyse_drive(
    section=section,
    operations=[drive.Operation(tail_pressure=230)],
    measurements=drive.Measurements(offset=studs, settlement=read),
    segments=32,
)
least, most = found.fitted.volume_loss_interval
print(f"The loss is from {least:.2%} to {most:.2%}, and i/z₀ is {found.fitted.trough_width:.2f}.")
print(f"The point at {found.fitted.outliers[0].offset:g} m is an outlier.")

# %% [markdown]
# The outlier is left out of the fit, and named. Somebody should look at it: it could also be a cavity.
#
# In a case file all of this is `[face]`, and `soil_model`, `consolidation` and `measurements` in `[drive]`.
# `metro.toml` has each.
#
# ## Exercises

# %% [markdown]
# **1.** For the same lost volume, how much deeper is the Gaussian trough with $i = 0.5z_0$ than the elastic
# one? Does the answer depend on the depth?
#
# <details><summary>Worked answer</summary>
#
# Both fall as $1/z_0$, so their ratio is fixed. An elastic model gives 40 % of the settlement even when its
# volume is right.
#
# ```pycon
# >>> round(float(np.pi / (np.sqrt(2 * np.pi) * 0.5)), 1)
# 2.5
# ```
#
# </details>

# %% [markdown]
# **2.** The street above may settle 10 mm. What volume loss must the contractor keep to?
#
# <details><summary>Worked answer</summary>
#
# Settlement is in proportion to the loss. In percent, it is less than the 1 % that is customary in stiff
# clay, so the drive needs close control and measurement.
#
# ```pycon
# >>> unit = drive.GaussianTrough(tunnel=TUNNEL, volume_loss=0.01, trough_width=0.5)
# >>> round(0.010 / unit.max_settlement, 2)
# 0.89
# ```
#
# </details>

# %% [markdown]
# **3.** The tunnel rises to a depth of 11 m in sand, with the water at the surface. Can an earth-pressure
# shield drive it safely? Can a slurry shield?
#
# <details><summary>Worked answer</summary>
#
# The room between the least and the greatest pressure shrinks with the cover. An earth-pressure shield strays
# by 30 kPa each way, and a slurry shield by 10. Only the slurry shield has settings that are safe both
# ways. Their range, in kPa, is:
#
# ```pycon
# >>> from dataclasses import replace
# >>> soil = Ground(layers=[Layer(thickness=30, density=2, cohesion=0, friction_angle=35)], water_table=0)
# >>> for shield in ("earth_pressure", "slurry"):
# ...     face = drive.analyse_face(ground=soil, tunnel=replace(TUNNEL, depth=11),
# ...                               support=drive.FaceSupport(shield=shield))
# ...     print(round(face.greatest_setting - face.least_setting))
# -22
# 12
# ```
#
# </details>
