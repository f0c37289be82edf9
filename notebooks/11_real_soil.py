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
# [Lesson 7](07_shield_drive.ipynb) drove a shield through elastic ground. Measured troughs are deeper and
# narrower than the ones that it gives. This lesson shows why, and what a design takes instead. It follows no
# single paper, and its soils and its measurements are invented.
#
# **Aims.** You will learn why an elastic trough is too wide and shallow, why yielding alone does not mend it,
# what holds the face, how clay goes on settling, and how to read a volume loss from measurements. You need
# effective stress and Mohr–Coulomb's strength.

# %% tags=["parameters"]
# The worked examples. The text describes these values; change them and run again.
volume_loss = 0.01  # the share of the tunnel's area that the ground closes in by
friction_angle = 30.0  # degrees, of the sand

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
from tunnelkit.ground import GRAVITY, Ground, Layer
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# A tunnel of radius $a$ = 3 m is to be driven with its axis $z_0$ = 20 m below a street. The designer must
# say how far the street will settle, at once and over the years, and what pressure will hold the face. An
# elastic model cannot find a collapse at all, and it underestimates the settlement even when it is told
# exactly how much ground is lost. We begin with the reason for that.
#
# ## Why an elastic trough is wide
#
# The ground closes in on the tunnel by a share $V_L$ of its area, the *volume loss*. For each metre of tunnel
# the lost volume is $V = V_L\pi a^2$ (m²). Clay has no time to drain, so it keeps its volume, and the trough
# at the surface must have that same area. Only the shape of the trough is left to decide.
#
# First imagine ground with no surface. The same volume $V$ must cross every circle around the tunnel, as
# water does on its way to a drain. So at a distance $r$ (m) from the axis the soil moves inward by
#
# $$u = \frac{V}{2\pi r}$$
#
# At the level of the street and at an offset $x$ (m), $r^2 = x^2 + z_0^2$, and the downward part of that
# movement is $uz_0/r$. But this endless ground pulls across the level of the street, while a real surface is
# free of stress. Sagaseta's remedy is to add an *image*: a source that gives out the volume $V$ at the height
# $z_0$ above the street. Its normal stress there cancels the tunnel's, and it pushes the street down by as
# much again. A shear stress is left, but taking that away does not move the surface of an incompressible
# body up or down. The settlement (m) is therefore
#
# $$S_{elastic} = 2u\frac{z_0}{r} = \frac{V}{\pi}\frac{z_0}{x^2 + z_0^2}$$
#
# Measured troughs follow the Gaussian curve of lesson 7 instead. In clay its steepest slope is at an offset
# of about $i = 0.5z_0$, and it has the same area:
#
# $$S_{Gaussian} = \frac{V}{\sqrt{2\pi}\,i}\exp\left(-\frac{x^2}{2i^2}\right)$$
#
# ## Work it: two troughs of one volume
#
# The library's [finite elements](../tunnelkit/drive/nonlinear.py) release the stress on the wall until it has
# lost the same volume. Their clay grows stiffer with depth and lies on a rigid base at 40 m, so they should
# come near the formula without matching it.

# %% tags=["worked"]
radius, depth = 3, 20  # m
lost = volume_loss * np.pi * radius**2
offset = np.linspace(-25, 25, 501)
distance = np.hypot(offset, depth)
inward = lost / (2 * np.pi * distance)
elastic = 2 * inward * depth / distance  # the tunnel and its image

width = 0.5 * depth
gaussian = lost / (np.sqrt(2 * np.pi) * width) * np.exp(-(offset**2) / (2 * width**2))

for name, trough in (("elastic", elastic), ("Gaussian", gaussian)):
    beyond = 1 - np.trapezoid(trough, offset) / lost
    print(f"The {name} trough is {1000 * trough.max():.1f} mm deep, and {beyond:.0%} of it lies beyond 25 m.")

# Elastic movement is in proportion to the loss, so the solution for 1 % serves for any.
elements = driven("elastic", loss=0.01).max_settlement * volume_loss / 0.01
usual = drive.GaussianTrough(tunnel=TUNNEL, volume_loss=volume_loss, trough_width=0.5)
print(f"The library's two troughs are {1000 * elements:.1f} and {1000 * usual.max_settlement:.1f} mm deep.")
assert np.isclose(elastic.max(), elements, rtol=0.1)
assert np.allclose(gaussian, usual.at(offset)[:, 1])

# %% [markdown]
# The modulus of the soil appears nowhere in that cell, so no choice of it can help. An elastic body spreads
# the movement far to each side, and little is left above the tunnel.
#
# ## Yielding alone changes little
#
# The movement $u$ stretches the soil along a radius by $u/r$, and shortens it around the circle by as much.
# The greatest shear strain is the difference between those two strains:
#
# $$\gamma = \frac{2u}{r} = V_L\frac{a^2}{r^2}$$
#
# Mohr–Coulomb's clay is elastic, with the shear modulus $G$ (kPa), until the shear stress $G\gamma$ reaches
# its undrained strength $s_u$ (kPa). Setting the two equal gives the radius of the zone that yields:
#
# $$r_y = a\sqrt{GV_L/s_u}$$
#
# At the axis our clay has $G$ = 25 MPa and $s_u$ = 210 kPa, so with 1 % of loss $r_y$ is only 3.3 m. A skin
# of 0.3 m yields, and the rest of the ground spreads the movement just as before:

# %%
yielding = driven("mohr_coulomb", loss=volume_loss)
print(f"With yielding the surface settles {1000 * yielding.max_settlement:.1f} mm.")

# %% [markdown]
# ## Soil is stiff where it is hardly strained
#
# Real soil starts to soften long before it yields. At the smallest strains its modulus is
# $G_0 = \rho V_s^2$ (kPa), from its density $\rho$ (t/m³) and the speed $V_s$ (m/s) of shear waves in it. The
# shear stress $\tau$ (kPa) then follows the hyperbola of the earthquake lessons, whose slope is the *tangent
# modulus* $G_t$:
#
# $$\tau = \frac{G_0\gamma}{1 + \gamma/\gamma_r}, \qquad
# G_t = \frac{d\tau}{d\gamma} = \frac{G_0}{(1 + \gamma/\gamma_r)^2}$$
#
# The *reference strain* $\gamma_r$ is 0.1 % in our clay. At that strain only a quarter of the stiffness is
# left, and our formula for $\gamma$ puts it at $r = a\sqrt{V_L/\gamma_r}$, which is 9.5 m. Softening
# therefore reaches three times as far as yielding does.
#
# The library builds the hyperbola from springs in parallel that slip one after another, so that the soil is
# stiff again when its strain reverses ([source](../tunnelkit/fem/nonlinear/soil.py)). This is the stiffness
# that is left at 1 % of loss:

# %%
plots.plot_stiffness()

# %% [markdown]
# The soil is soft around and above the tunnel, and stiff to the sides and below. The stiff ground stays
# nearly still, so the same lost volume must come from a narrower band, and the trough is deeper. Predict what
# a smaller reference strain does, and what a deeper base does to the elastic trough. Then try them.

# %%
widgets.troughs()

# %% [markdown]
# The small-strain law closes only part of the gap to the Gaussian trough. How the wall moves matters as much.
# When its stress is simply released, the invert rises while the crown sinks. A real lining rests at the
# bottom of its void, so nearly all the loss is at the crown. The trough with the invert fixed is close to the
# Gaussian one. No model is sure to be right, so a design takes the deepest of them.
#
# ## What holds the face
#
# Now move the tunnel into sand, which has almost no cohesion. Ahead of the shield, a wedge of soil tries to
# slide into the chamber, and the soil above it follows like grain in a silo. We work in effective stress, and
# add the water at the end. The sand has the cohesion $c$ (kPa), the friction angle $\varphi$, and the
# effective unit weight $\gamma'$ (kN/m³).
#
# Take the face as a square of side $D = 2a$. The wedge slides on a plane that rises from the invert at an
# angle $\theta$ to the horizontal, so its top has the length $\ell = D/\tan\theta$ (m).
#
# **The silo.** The column above the wedge has the area $D\ell$ and the perimeter $2(D + \ell)$. Call their
# ratio $R$ (m). Where its vertical stress is $\sigma$ (kPa), it presses on its sides with $K\sigma$, and we
# take $K$ = 0.8. A slice of height $dz$ adds its weight, less the shear on its sides:
#
# $$\frac{d\sigma}{dz} = \gamma' - \frac{c + K\sigma\tan\varphi}{R}$$
#
# The stress stops growing when the right side is zero, at $\sigma_\infty$. The gap to that limit shrinks in
# proportion to itself, so it decays exponentially. Across a layer of thickness $h$ (m), Janssen's solution is
#
# $$\sigma_\infty = \frac{\gamma'R - c}{K\tan\varphi}, \qquad
# \sigma_{bottom} = \sigma_\infty + (\sigma_{top} - \sigma_\infty)\,e^{-Kh\tan\varphi/R}$$
#
# **The wedge.** With $\sigma$ now the stress at the crown, these forces (kN) act on it:
#
# - The silo's load and the wedge's own weight act downward. Together they are
#   $W = \sigma D\ell + \gamma'D^2\ell/2$.
# - The shield holds it with the horizontal force $E$.
# - The sliding plane, of area $D^2/\sin\theta$, presses on it with $N$, and resists sliding with
#   $N\tan\varphi + cD^2/\sin\theta$.
# - Each triangular side, of area $D\ell/2$, resists with a shear force $T$. The vertical stress there is
#   taken to run linearly from $\sigma$ at the top to $\gamma'D$ at the toe, so its mean over the triangle is
#   $(2\sigma + \gamma'D)/3$. With the lateral ratio $K_2$,
#
# $$T = \frac{D\ell}{2}\left(c + K_2\tan\varphi\,\frac{2\sigma + \gamma'D}{3}\right)$$
#
# For $K_2$ we take the mean of the ratio at rest, $1 - \sin\varphi$, and the active ratio,
# $(1 - \sin\varphi)/(1 + \sin\varphi)$. Resolve the forces across the plane, and then along it:
#
# $$N = W\cos\theta + E\sin\theta, \qquad
# W\sin\theta = E\cos\theta + N\tan\varphi + \frac{cD^2}{\sin\theta} + 2T$$
#
# Put the first equation into the second, and solve for $E$:
#
# $$E = \frac{W(\sin\theta - \cos\theta\tan\varphi) - 2T - cD^2/\sin\theta}
# {\cos\theta + \sin\theta\tan\varphi}$$
#
# The soil will find the worst wedge, so we try every $\theta$ and keep the greatest $E$.
#
# **The chamber** must hold $E/D^2$ with a factor of 1.5, and the pressure $p_w$ of the water at the axis with
# a factor of 1.05. Its pressure is quoted at the crown, and grows downward with the unit weight $\gamma_s$ of
# its filling, which is 12 kN/m³ for slurry. So the least pressure at the crown is
#
# $$p = 1.5\frac{E}{D^2} + 1.05p_w - \gamma_s\frac{D}{2}$$
#
# ## Work it: the wedge
#
# The sand weighs 1.8 t/m³ and has a cohesion of 2 kPa. The water table is 2 m down, so the silo has a dry
# layer of 2 m and a submerged one of 15 m. The library's version is [face.py](../tunnelkit/drive/face.py).

# %%
sand = Layer(
    thickness=32, density=1.8, youngs_modulus=5e4, poisson=0.3, cohesion=2, friction_angle=friction_angle
)
wet = Ground(layers=[sand], water_table=2)
face = drive.analyse_face(ground=wet, tunnel=TUNNEL, support=drive.FaceSupport(shield="slurry"))

# %% tags=["worked"]
side, cohesion, dry_weight, wet_weight = 6, 2, 1.8 * GRAVITY, 0.8 * GRAVITY  # m, kPa, kN/m³
friction, sine = np.tan(np.radians(friction_angle)), np.sin(np.radians(friction_angle))
theta = np.radians(np.arange(30, 85.01, 0.25))
length = side / np.tan(theta)

stress, silo = 0, side * length / (2 * (side + length))
for thickness, unit_weight in ((2, dry_weight), (15, wet_weight)):
    limit = (unit_weight * silo - cohesion) / (0.8 * friction)
    # Soil that cohesion holds up by itself does not pull on the soil below.
    stress = np.maximum(limit + (stress - limit) * np.exp(-0.8 * thickness * friction / silo), 0)

down = stress * side * length + wet_weight * side**2 * length / 2
lateral = (1 - sine + (1 - sine) / (1 + sine)) / 2
shear = side * length / 2 * (cohesion + lateral * friction * (2 * stress + wet_weight * side) / 3)
sliding = down * (np.sin(theta) - np.cos(theta) * friction) - 2 * shear - cohesion * side**2 / np.sin(theta)
force = sliding / (np.cos(theta) + np.sin(theta) * friction)
soil, water = max(force.max(), 0) / side**2, 18 * GRAVITY
least = 1.5 * soil + 1.05 * water - 12 * side / 2

print(f"The worst wedge is at {np.degrees(theta[force.argmax()]):.0f}°, and it needs {soil:.1f} kPa.")
print(f"The crown needs {least:.1f} kPa by hand, and {face.terms['wedge']:.1f} kPa by the library.")
assert np.isclose(least, face.terms["wedge"])

# %% [markdown]
# The water at the axis is 177 kPa, so it makes nearly all of the least pressure. The soil's share is small,
# because the sand arches.
#
# The library also checks that the chamber exceeds 1.05 times the water at the crown and at the invert. It
# sets a greatest pressure too, at 0.9 of the total overburden at the crown, so that the ground is not lifted.
# The real pressure strays from its setting, by 10 kPa in a slurry shield and 30 kPa in an earth-pressure
# shield, so the setting must lie that far inside both limits.

# %%
plot_face(face, wet)

# %% [markdown]
# ## The long term
#
# Back in the clay, the drive leaves the pore water out of balance, and it drains over the years. If the
# lining leaks, the tunnel also becomes a drain. The weight of the ground does not change, so whatever
# pressure $\Delta p_w$ (kPa) the water loses, the grains must take up. A layer of thickness $H$ (m), whose
# modulus in confined compression is $M$ (kPa), then shortens by
#
# $$\Delta S = \frac{\Delta p_w}{M}H$$
#
# That volume of water has to flow out. By Darcy's law it flows at about $k\,\Delta p_w/\gamma_wH$, where $k$
# (m/s) is the permeability and $\gamma_w$ is the unit weight of water. Dividing the volume by the flow shows
# that the settlement takes a time of the order of $\gamma_wH^2/kM$. The library solves the same balance all
# over the section, by Biot's theory ([source](../tunnelkit/drive/long_term.py)):

# %%
ring = Lining(thickness=0.25, axial_stiffness=8e6, bending_stiffness=4e4, mass=0.6)
section = drive.DriveSection(ground=clay(), tunnels=[TUNNEL], lining=ring)
start = at_rest(section, LayeredSoil(ground=section.ground, model="small_strain"), 24)
lined = Driver(section=section).drive(start, "volume_loss", [volume_loss], OFFSET).last
soil_figures.plot_long_term(long_term(section, lined, drive.Consolidation(), OFFSET))

# %% [markdown]
# A tight lining adds little settlement, and it ends with the whole pressure of the water on it. A lining that
# leaks freely carries a little less, but it settles the surface by several times what the drive did.
#
# ## Learning from the last section
#
# The volume loss depends on the crew as much as on the soil, so it is best measured on the length of tunnel
# that is already built. Level a row of studs across the street, and choose the $V_L$ and $i$ whose Gaussian
# curve has the least sum of squared misses ([source](../tunnelkit/drive/fitting.py)). The scatter about that
# curve tells how sure the two values are.
#
# These invented readings have a loss of 0.8 %, a width of $i/z_0$ = 0.45, and 0.3 mm of noise. A lorry has
# also pushed one stud down by 5 mm.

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
low, high = found.fitted.volume_loss_interval
print(f"The loss is from {low:.2%} to {high:.2%}, and i/z₀ is {found.fitted.trough_width:.2f}.")
print(f"The point at {found.fitted.outliers[0].offset:g} m is an outlier.")

# %% [markdown]
# The range is the 95 % interval, and it holds the true value. The outlier is left out of the fit, and named.
# Somebody should go and look at it, because it could also be a cavity under the street.
#
# ## From settlement to collapse
#
# So far the loss has been small. What if the support keeps falling? Take the sand again, now dry, and lower a
# uniform pressure on the wall. The plot of that pressure against the loss is the *ground reaction curve*.
#
# At first the ground is the spring of lesson 7, so a movement $u$ of the wall relieves it of $2Gu/a$. The
# loss is $V_L = 2u/a$, so the pressure falls by $GV_L$. Then the sand yields, and each further movement
# brings less relief. Once the yielded zone can slide as a mechanism, it brings none, and that level is the
# collapse pressure. [Lesson 2](02_shallow_support.ipynb) found it in two other ways, which are drawn here for
# comparison ([source](../tunnelkit/drive/reaction_curve.py)).

# %%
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
# Most of the relief comes in the first 2 % of loss, and the curve ends at the two bounds. By then the yielded
# zone is a funnel that reaches the surface, and not the circle of lesson 2:

# %%
soil_figures.plot_yielded({"At the end of the curve": curve.last})

# %% [markdown]
# In a [case file](../docs/case-file.md), all of this lesson is the table `[face]` and the keys `soil_model`,
# `consolidation` and `measurements` of `[drive]`. The example `metro.toml` has each.
#
# ## Exercises

# %% [markdown]
# **1. Predict.** For the same lost volume, how many times deeper is the Gaussian trough with $i = 0.5z_0$
# than the elastic one? Does the answer depend on the depth of the tunnel?
#
# <details><summary>Worked answer</summary>
#
# At $x = 0$ they are $V/(\sqrt{2\pi}\,i)$ and $V/\pi z_0$. Both fall as $1/z_0$, so their ratio is fixed. An
# elastic model gives 40 % of the settlement even when its volume is right.
#
# ```pycon
# >>> round(float(np.pi / (np.sqrt(2 * np.pi) * 0.5)), 1)
# 2.5
# ```
#
# </details>

# %% [markdown]
# **2. Decide.** The street above the tunnel in clay may settle by 10 mm. What volume loss must the contractor
# keep to?
#
# <details><summary>Worked answer</summary>
#
# Take the deepest trough, which is the Gaussian one. Its settlement is in proportion to the loss. The answer,
# in percent, is less than the 1 % that is customary in stiff clay, so the drive needs close control and
# measurement.
#
# ```pycon
# >>> unit = drive.GaussianTrough(tunnel=TUNNEL, volume_loss=0.01, trough_width=0.5)
# >>> round(0.010 / unit.max_settlement, 2)
# 0.89
# ```
#
# </details>

# %% [markdown]
# **3. Change the second worked cell.** Put the tunnel 20 m deeper, so that the submerged layer of the silo is
# 35 m thick and the water at the axis is 38 m deep. Predict what happens to the shares of the soil and of the
# water. The cell's last line will fail, since the library still has the old depth.
#
# <details><summary>Worked answer</summary>
#
# The silo had already reached its limit $\sigma_\infty$, so the soil's share stays the same. The water's
# grows with the depth. Here are both, in kPa:
#
# ```pycon
# >>> from dataclasses import replace
# >>> sand = Layer(thickness=60, density=1.8, cohesion=2, friction_angle=30)
# >>> for depth in (20, 40):
# ...     face = drive.analyse_face(ground=Ground(layers=[sand], water_table=2),
# ...                               tunnel=replace(TUNNEL, depth=depth))
# ...     print(f"{face.wedge_pressure:.0f} and {face.wedge.water:.0f}")
# 6 and 177
# 6 and 373
# ```
#
# </details>

# %% [markdown]
# **4. Decide.** The tunnel rises to a depth of 11 m in sand of 2 t/m³ with $\varphi$ = 35° and no cohesion,
# and the water is at the surface. Would you choose an earth-pressure shield or a slurry shield?
#
# <details><summary>Worked answer</summary>
#
# The room between the least and the greatest pressure shrinks with the cover. An earth-pressure shield needs
# 60 kPa of that room to stray in, and a slurry shield needs 20. Only the slurry shield has settings that are
# safe both ways. The range that is left for each, in kPa, is:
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

# %% [markdown]
# ## Where the method stops
#
# - **Nothing here was measured.** The Gaussian curve stands for experience, and the fit has been tried only
#   on invented readings. [Verification](../docs/verification.md) lists the exact solutions and the other
#   programs that the solvers were checked against.
# - **The volume loss is an input.** These plane models say where a given loss goes. They do not say how much
#   a crew will lose. Releasing the stress also has an end: once the wall is bare it closes no further,
#   whatever loss was asked for. The meshes of this lesson are coarse, so that the sliders are quick.
# - **The wedge is a chosen mechanism**, on a square face through which nothing seeps. We follow another
#   program's account of the German recommendation, DAUB (2016), and did not see the original. The factors of
#   1.5, 1.05 and 0.9 are recalled, so check them against your own code; each has a key in `[face]`.
# - **The silo needs cover.** Under two diameters or less, the library puts the full overburden on the wedge.
#   In undrained clay it checks a stability number as well, which [Methods](../docs/methods.md) describes.
# - **The bounds on collapse assume a sand that dilates** at its friction angle. The sand of our reaction
#   curve does not dilate, so it could have needed more support than the bounds say.
# - **The long term has no creep**, and its soil is elastic. A lining that drains freely is an upper limit,
#   and a real one lies between the two curves.
