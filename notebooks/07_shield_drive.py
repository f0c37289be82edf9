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
# # Ground movement from driving a shield
#
# After Miyakawa, Kubo, Machida, Mizutani and Tsuboi, シールド掘進による地盤変位の実用予測手法の提案.
# Numbered equations, figures and tables carry the paper's numbers; the words and drawings are ours.
#
# **Aims.** You will learn why a closed shield first lifts the ground and then lets it settle, how a plane
# model can stand for a moving three-dimensional process, and how a trough becomes a verdict on a building.
# You need elasticity, the bending of beams, and the idea of finite elements.

# %% tags=["parameters"]
# The worked examples. The text describes these values; change them and run again.
thrust = 24.5  # MN, of all the jacks together
tail_pressure = 295.0  # kPa, of the grout behind the shield
volume_loss = 0.005  # the area of the settlement trough, as a share of the tunnel's

# %%
import numpy as np

from tunnelkit import drive
from tunnelkit.analyses.drive import damage_figures as decision
from tunnelkit.analyses.drive import figures as drawn
from tunnelkit.course.comparison import comparison_table
from tunnelkit.course.miyakawa import examples, widgets
from tunnelkit.course.miyakawa import figures as plots
from tunnelkit.course.miyakawa import printed as paper
from tunnelkit.fem import Hole
from tunnelkit.pages.mesh import plot_mesh
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# A metro is to be driven under a street of old brick buildings. Their owners want to know how far the ground
# will move, and the contractor wants to know how hard to push and at what pressure to grout.
#
# The machine is a *closed shield*: a steel cylinder whose front, the *face*, is held by slurry or soil under
# pressure. Jacks push it forward from the last ring of the lining. That ring is built inside the shield's
# tail, so it is smaller than the hole. The gap that opens behind the shield is the *tail void*, and it is
# filled with grout.
#
# All this happens in three dimensions, and it moves. The paper's idea is to stand at one cross-section, let
# the shield pass, and describe what that section feels as four steps of a plane model. **Fig. 3**, redrawn:

# %%
plots.figure_3()

# %% [markdown]
# ## The four steps
#
# Stresses and pressures are in kPa, and are positive in compression.
#
# **Step 1: the ground at rest.** The vertical stress is the weight of what lies above. The horizontal stress
# is $K_0\sigma'_v + u$, where $\sigma'_v$ is the vertical effective stress, $u$ is the pressure of the pore
# water, and $K_0$ is the ratio of earth pressure at rest. Call the stress that acts across the future wall of
# the tunnel $\sigma_0$. All movements are counted from this state.
#
# **Step 2: the thrust.** Summed over the area $A_s$ (m²) of the face, the horizontal stress at rest is a
# force $P_0$ (kN). A shield that pushed with just that force would leave the ground ahead undisturbed. Real
# jacks push with a greater force $P_j$ (kN), to make the cutters bite and to overcome friction. The surplus
# is a pressure $(P_j - P_0)/A_s$ along the tunnel, and the soil that it squeezes spreads sideways and upward.
# A plane model has no direction along the tunnel, so it takes an outward pressure on the wall instead:
#
# $$q_j = \beta_j\frac{P_j - P_0}{A_s} \qquad (1)$$
#
# The factor $\beta_j$ is chosen so that the plane model moves as much as the real ground. The shield has not
# yet arrived, so the soil inside the wall is still in place.
#
# **Step 3: the tail void.** Now the soil inside is gone. The wall used to be held by the stress $\sigma$ that
# step 2 left there, and it is now held only by liquid grout at the pressure $p_t$. The difference pushes it
# inward. But the real void is only a few metres long, and the ground arches over it onto the shield in front
# and the finished tunnel behind. A plane model has an endless void, so it takes only a share $\beta_t$:
#
# $$\Delta p = \beta_t(\sigma - p_t) \qquad (2)$$
#
# **Step 4: the lining.** The grout sets, and joins the lining to the ground. In the long run a share
# $\beta_s$ of the stress at rest comes down on the tunnel, while the rest arches around it. Step 3 has
# already applied $\Delta p$, so the load that remains for the lining and the ground together is
#
# $$p = \beta_s\sigma_0 - \Delta p \qquad (3)$$
#
# In firm ground, $\beta_s$ is Terzaghi's loosening pressure of [lesson 2](02_shallow_support.ipynb),
# with the water, over the full overburden. For $\beta_j$ the paper advises 0.2 to 0.3, and for $\beta_t$
# 0.30 to 0.35 if the void is 2 m long. We shall see later where those two come from.
#
# ## From pressures to movements
#
# A real section needs finite elements. A deep tunnel under an equal stress from all sides does not, because
# each part of it acts as a simple spring. Let the wall, of radius $a$ (m), move outward by $w$ (m). The soil
# has the shear modulus $G$ (kPa) and Poisson's ratio $\nu$.
#
# - **The ground outside.** By Lamé's solution it moves by $wa/r$ at a distance $r$ from the axis. Its radial
#   strain at the wall is then $-w/a$ and its hoop strain is $+w/a$, so its volume does not change, and the
#   radial stress is $2G$ times the strain. Its stiffness is $k_g = 2G/a$, in kPa for each metre of movement.
# - **The core of soil inside.** It stretches by $w/a$ in both directions of the section. Hooke's law in plane
#   strain then gives a stress of $2G/(1 - 2\nu)$ times that strain, so $k_c = k_g/(1 - 2\nu)$.
# - **The lining.** Its hoop strain $w/a$ makes a hoop force $EA\,w/a$, where $EA$ (kN/m) is its axial
#   stiffness. A ring balances a pressure equal to its hoop force over its radius, so $k_l = EA/a^2$.
#
# Springs that move together share a load in proportion to their stiffness. The three movements are therefore
#
# $$w_2 = \frac{q_j}{k_g + k_c}, \qquad w_3 = -\frac{\Delta p}{k_g}, \qquad w_4 = -\frac{p}{k_g + k_l}$$
#
# and the stress that step 2 leaves just outside the wall, for use in eq. 2, is $\sigma = \sigma_0 + k_g w_2$.
#
# ## Work it: a deep tunnel
#
# The cell follows an 8.1 m shield through firm sand. The library solves the same steps with
# [finite elements](../tunnelkit/drive/unit_loads.py), and knows nothing of our three springs.

# %% tags=["worked"]
radius, shear_modulus, poisson, at_rest, axial_stiffness = 4.05, 18_000, 0.35, 400, 4.6e6  # m, kPa, kN/m
beta_j, beta_t, beta_s = 0.3, 0.35, 0.68
area = np.pi * radius**2
ground_spring = 2 * shear_modulus / radius
core_spring = ground_spring / (1 - 2 * poisson)
lining_spring = axial_stiffness / radius**2

face_force = at_rest * area
push = beta_j * (1e3 * thrust - face_force) / area  # eq. 1
pushed_out = push / (ground_spring + core_spring)
released = beta_t * (at_rest + ground_spring * pushed_out - tail_pressure)  # eq. 2
remaining = beta_s * at_rest - released  # eq. 3
inward = np.cumsum([-pushed_out, released / ground_spring, remaining / (ground_spring + lining_spring)])

# The library reports the loss of diameter, which is twice the movement of the wall.
factors = {"beta_j": beta_j, "beta_t": beta_t, "beta_s": beta_s}
driving = drive.Driving(thrust=1e3 * thrust, face_force=face_force, tail_pressure=tail_pressure, **factors)
stages = examples.deep_tunnel(radius, shear_modulus, poisson, at_rest, axial_stiffness).read([driving])
library = np.array([stage.horizontal_convergence / 2 for stage in stages])
print(f"qj = {push:.1f} kPa, Δp = {released:.1f} kPa and p = {remaining:.1f} kPa.")
print("Inward movement after steps 2, 3 and 4, in mm:", np.round(1000 * inward, 2))
print("The same by finite elements:                  ", np.round(1000 * library, 2))
assert np.allclose(inward, library, atol=0.01 * np.abs(inward).max())

# %% [markdown]
# The load of step 4 is by far the greatest, yet it moves the wall by under a millimetre, because the lining
# is over thirty times as stiff as the ground. Most of the movement happens in the tail void, while nothing
# but grout holds the wall.
#
# ## The twin tunnels of Nishi-Hatchobori
#
# The paper tries its method on two 8.1 m tunnels in Tokyo that pass only 0.4 m apart, in the layers of its
# Table 5. We put their axes 25 m deep and the water table at 2.8 m. Steps 2 to 4 are taken for the first
# tunnel, and then again for the second. Here is the mesh (**Fig. 11**), with small triangles in the gap:

# %%
twins = paper.twin_tunnels()
section = twins.model.section
plot_mesh(twins.model.mesh, levels=section.ground.boundaries)

# %% [markdown]
# Now drive the shields yourself. The sliders start at the paper's values, and each curve is the surface after
# one more step. The model is linear, so a slider only gives new weights to solutions that are already there.
# Before you move one, predict which does more for the settlement: a fifth more thrust, or a fifth more
# pressure in the grout.

# %%
widgets.operation()

# %% [markdown]
# On site, the movement below the surface is read in boreholes. An inclinometer gives the horizontal movement
# (**Fig. 12**, the upper row), and an extensometer gives the settlement (**Fig. 13**, the lower row).

# %%
drawn.plot_boreholes(section, twins.stages)

# %% [markdown]
# Look at the first panel, which is just to the left of the first tunnel. The thrust moves the ground away
# from the tunnel. The tail void then draws the ground above the tunnel inward, yet leaves the ground beside
# it pushed out. The reason is in eq. 2: the grout is about as strong as the horizontal stress, but weaker
# than the vertical one. The paper describes the same pattern. Here is the whole field after each drive:

# %%
drawn.plot_contours(twins.model, twins.stages[2::3])

# %% [markdown]
# The soft clay at the crown moves, while the stiff sand at the invert hardly does. The second drive also
# loads the first lining. Those changes gather on the right, toward the second tunnel, as the paper found
# (**Fig. 14**):

# %%
drawn.plot_lining(twins.stages[-1])

# %% [markdown]
# ## Along the tunnel
#
# The plane model says how much each step moves the surface, but not where the shield is when that happens.
# The paper spreads each movement along the tunnel as a quarter of a sine wave (its Fig. 9). Let $x$ (m) be
# the distance of a gauge ahead of the face, $z$ (m) its height above the axis, and $D$ (m) the diameter.
#
# The thrust reaches as far as a passive slip plane that rises from the foot of the face. In soil with the
# friction angle $\varphi$, that plane lies at $45° - \varphi/2$ to the horizontal and must climb $z + D/2$.
# With $v_{j,max}$ for the movement of step 2, the reach and the movement are
#
# $$a_j = \left(z + \frac{D}{2}\right)\tan\left(45° + \frac{\varphi}{2}\right), \qquad
# v_j = v_{j,max}\left[1 - \sin\left(\frac{\pi}{2}\frac{x}{a_j}\right)\right]
# \quad \text{for } 0 \le x \le a_j$$
#
# The void has a length $L_t$ (m), and follows a shield of length $L$ (m), so the gauge is
# $s = x + L + L_t/2$ ahead of its middle. It reaches as far as lines that rise at 45° from the ends of its
# crown. With $v_{t,max}$ for the movement of steps 3 and 4 together,
#
# $$a_t = z - \frac{D}{2} + \frac{L_t}{2}, \qquad
# v_t = v_{t,max}\left[1 - \sin\left(\frac{\pi}{4}\frac{s + a_t}{a_t}\right)\right]
# \quad \text{for } -a_t \le s \le a_t$$
#
# Ahead of its range each movement is zero, and behind its range each keeps its full value. The gauge reads
# $v_j + v_t$ ([source](../tunnelkit/drive/profile.py)). Move the shield under it (**Figs. 7 and 15**):

# %%
widgets.passing()

# %% [markdown]
# ## From a trough to a building
#
# An owner asks about cracks, and not about millimetres. This section goes beyond the paper to answer that.
#
# **The trough.** Measured troughs are close to a Gaussian curve. At an offset $y$ (m) from a tunnel whose
# axis is $z_0$ (m) deep, the settlement (m) is
#
# $$S = S_{max}\exp\left(-\frac{y^2}{2i^2}\right), \qquad i = Kz_0$$
#
# The width $i$ (m) is the offset at which the curve turns from sagging to hogging, and $K$ is about 0.5 in
# clay and 0.35 in sand. The area under the curve is $\sqrt{2\pi}\,i\,S_{max}$. That area is the ground lost
# for each metre of tunnel, and it is quoted as a share $V_L$ of the face, the *volume loss*. Setting it equal
# to $V_LA_s$ gives the depth of the trough. The slope is $-yS/i^2$, which is steepest at $y = i$:
#
# $$S_{max} = \frac{V_LA_s}{\sqrt{2\pi}\,i}, \qquad
# \left|\frac{dS}{dy}\right|_{max} = e^{-1/2}\frac{S_{max}}{i} = 0.607\frac{S_{max}}{i}$$
#
# Each point of the surface is taken to move toward the axis of the tunnel. By similar triangles, its
# horizontal movement is $-Sy/z_0$.
#
# **The wall.** A wall that only sinks or tilts does not crack. What strains it is $\Delta$ (m), the greatest
# gap between the trough and the straight line through the wall's ends. After Burland and Wroth, treat the
# wall as a beam of span $B$ (m), height $H$ (m) and unit thickness, with the moduli $E_w$ and $G_w$ (kPa).
# Imagine a force $P$ at mid-span that bends it by just $\Delta$. So deep a beam deflects in shear as well as
# in bending:
#
# $$\Delta = \frac{PB^3}{48E_wI} + \frac{3PB}{8G_wH}$$
#
# Here $I$ is the second moment of area about the neutral axis, and $t$ will be the distance from that axis to
# the stretched edge. In sagging, $I = H^3/12$ and $t = H/2$. In hogging the foundation holds the foot of the
# wall, so the axis lies there, and $I = H^3/3$ and $t = H$.
#
# The moment $PB/4$ stretches the edge by $\varepsilon_b = PBt/4E_wI$. The shear force $P/2$ makes a greatest
# shear strain of $3P/4G_wH$, which stretches a diagonal by half as much, $\varepsilon_d$. Divide each strain
# by $\Delta$, and the imagined force drops out. Only $n = E_w/G_w$ is left, which is 2.6 for masonry:
#
# $$\varepsilon_b = \frac{\Delta/B}{\dfrac{B}{12t} + \dfrac{3nI}{2tBH}}, \qquad
# \varepsilon_d = \frac{\Delta/B}{1 + \dfrac{HB^2}{18nI}}$$
#
# The ground also stretches the wall by $\varepsilon_h$, the difference between the horizontal movements of
# its ends over $B$. That adds directly to $\varepsilon_b$. On the diagonal it adds by Mohr's circle, whose
# centre is at $0.35\varepsilon_h$ for a Poisson's ratio of 0.3. The greater of the two sums decides:
#
# $$\varepsilon = \max\left(\varepsilon_b + \varepsilon_h,\;
# 0.35\varepsilon_h + \sqrt{(0.65\varepsilon_h)^2 + \varepsilon_d^2}\right)$$
#
# The damage is *negligible* below a strain of 0.05 %, *very slight* below 0.075 %, *slight* below 0.15 %,
# *moderate* below 0.3 %, and *severe* above that.
#
# ## Work it: a brick wall
#
# The wall stands across the hogging part of the trough, from $i$ to $2.5i$. The library's
# [trough](../tunnelkit/drive/gaussian.py) and [beam](../tunnelkit/drive/buildings.py) check the answer.

# %% tags=["worked"]
depth, trough_width, height, ratio = 25, 0.4, 9, 2.6  # z₀ in m, K, H in m, and n
width = trough_width * depth
deepest = volume_loss * area / (np.sqrt(2 * np.pi) * width)
offset, span = np.linspace(width, 2.5 * width, 401), 1.5 * width
settlement = deepest * np.exp(-(offset**2) / (2 * width**2))
horizontal = -settlement * offset / depth

chord = np.linspace(settlement[0], settlement[-1], len(offset))
deflection = np.abs(settlement - chord).max()
inertia, edge = height**3 / 3, height  # in hogging
bending = deflection / span / (span / (12 * edge) + 3 * ratio * inertia / (2 * edge * span * height))
diagonal = deflection / span / (1 + height * span**2 / (18 * ratio * inertia))
stretch = (horizontal[-1] - horizontal[0]) / span
strain = max(bending + stretch, 0.35 * stretch + np.hypot(0.65 * stretch, diagonal))

tunnel = Hole(depth=depth, radius=radius)
trough = drive.GaussianTrough(tunnel=tunnel, volume_loss=volume_loss, trough_width=trough_width)
wall = drive.Building(name="Brick wall", left=offset[0], right=offset[-1], height=height)
damage = drive.worst_distortion(wall, {"final": trough.at(wall.offsets)})
print(f"Smax = {1000 * deepest:.1f} mm. Bending gives {bending:.4%}, and the ground's stretch {stretch:.4%}.")
print(f"Strain: {strain:.4%} by hand, and {damage.tensile_strain:.4%} ({damage.category}) by the library.")
assert np.isclose(strain, damage.tensile_strain, rtol=1e-3)

# %% [markdown]
# The stretch of the ground strains this wall more than its bending does. A check on settlement alone would
# have missed the greater part.
#
# ## The decision
#
# The example case `metro.toml` has one tunnel, two invented buildings, invented measurements, and an assumed
# volume loss of 0.5 %. Here are its troughs:

# %%
metro = examples.metro_drive()
decision.plot_gaussian(metro)

# %% [markdown]
# The elastic trough of the four steps is the shallowest. It has no over-excavation and no yielding, and its
# ground rebounds as the weight of the soil is taken out. So the verdict takes the deepest trough, which is
# drawn in bold. [Lesson 11](11_real_soil.ipynb) explains the gap, and adds the troughs of soil that yields.
# The library checks each building as our second worked cell did. This is building 1, a brick warehouse:

# %%
metro.buildings[0].gaussian

# %% [markdown]
# The shield's operator needs a chart instead. It shows the settlement (blue) and the heave (red) in mm for
# each thrust and tail pressure, and shades the settings that are allowed.

# %%
decision.plot_window(metro.window, metro.drivings[0])

# %% [markdown]
# The contours of settlement are nearly level, so the grout controls the settlement and the thrust hardly
# does. Here it is not the limit on settlement that closes the window. The thrust must hold the face, and the
# grout must keep out the water at the invert without lifting the overburden.
#
# ## The factors, from three dimensions
#
# So far we have taken $\beta_j$ and $\beta_t$ on trust. To find them, solve the real geometry once in three
# dimensions, and read the movement $\delta_3$ (m) at some point. Then solve the plane model with a factor of
# 1, and read $\delta_2$ at the same point. Movement is in proportion to load, so the factor that makes the
# two agree is
#
# $$\beta = \delta_3/\delta_2 \qquad (4, 5)$$
#
# For the thrust, $\delta_3$ is the peak ahead of the face. For the void, it is the sum of what every advance
# of the shield adds. The ground is the same all along the tunnel, so moving the void past a gauge is the same
# as moving the gauge past the void. One solution, integrated along the tunnel and divided by the length of
# the void, therefore gives the whole sum ([source](../tunnelkit/drive/three_dimensions.py)).
#
# Our model is an 8.1 m tunnel, 20 m deep in uniform sand. This section, with its eight reading points, is
# drawn out along the tunnel (**Fig. 5**). It can be coarse because each triangle is quadratic.

# %%
plots.figure_5()

# %% [markdown]
# Trust no model before it has solved a known problem. With no lining to arch onto, a void that is summed over
# all its positions is an endless hole, so $\beta_t$ must be 1 at every point:

# %%
paper.tail_case(tube=0)

# %% [markdown]
# A force on the face, in deep ground that has not been dug, must likewise give Mindlin's exact solution for a
# buried force. The ground rises ahead of the face, and sinks behind it:

# %%
plots.plot_mindlin()

# %% [markdown]
# **Table 3** gives $\beta_j$ in percent. Cases J-1 and J-2 have thrusts of 3000 and 2000 tf (1 tf is
# 9.81 kN). They differ only in scale, so an elastic model gives one column for both.

# %%
paper.table_3()

# %% [markdown]
# What holds the wall behind the face changes the factor twofold. A smooth shield passes the whole force to
# the ground, while one that is bonded to the soil carries half of it away. The printed values lie between
# those two, and the paper's advice of 0.2 to 0.3 is borne out.
#
# **Table 4** gives $\beta_t$ in percent, for a void of 2 m with grout at 20 tf/m² (T-1) and with none (T-2),
# and for a void of 4 m with grout (T-3).

# %%
paper.table_4()

# %% [markdown]
# One factor serves all four points above the tunnel, which is what makes the method usable. Beside the tunnel
# $\delta_2$ is close to zero, so the ratio can be anything; the paper found that too. A longer void arches
# less, but doubling its length does not double the factor (**Fig. 6**):

# %%
plots.figure_6()

# %% [markdown]
# The same solutions test the sine curves that we used along the tunnel (**Fig. 8**). The shield is shaded.

# %%
plots.figure_8()

# %% [markdown]
# Behind the face the formula keeps the heave that elastic ground gives back. The authors chose that on
# purpose, reasoning that real ground does not spring back. The formula for the void lags: elastic ground has
# half of its settlement when the void is below the gauge, and the formula has $1 - \sin 45°$, or 29 %.
#
# For your own diameter and ground, put `factors = "computed"` in the `[drive]` table of a
# [case file](../docs/case-file.md). If you borrow the paper's factors for anything but a shield of 7 to 10 m
# in firm sand, the result warns you.
#
# ## Exercises

# %% [markdown]
# **1. Predict.** An 8.1 m shield pushes with 24.5 MN against a face force $P_0$ of 16.9 MN. What pressure
# does the plane model put on the wall, with $\beta_j$ = 0.3? By what factor does the heave grow if the thrust
# is doubled? Check with the slider of the twin tunnels.
#
# <details><summary>Worked answer</summary>
#
# Eq. 1 gives 44 kPa. That is a small part of the stress at 25 m, which is why the heave is small. Only the
# surplus over $P_0$ moves the ground, so twice the thrust gives over four times the heave.
#
# ```pycon
# >>> round(0.3 * (24500 - 16900) / (np.pi * 8.1**2 / 4), 1)
# 44.2
# >>> round((2 * 24500 - 16900) / (24500 - 16900), 1)
# 4.2
# ```
#
# </details>

# %% [markdown]
# **2. Change the first worked cell.** The grout is slow to set, so the void grows to 4 m and $\beta_t$ to
# 0.55. How far does the wall move in step 3? What tail pressure would bring that back to its former value?
#
# <details><summary>Worked answer</summary>
#
# Step 2 leaves a stress of about 405 kPa at the wall. The movement grows with $\beta_t$, from 4.3 to 6.8 mm.
# To undo that, $\sigma - p_t$ must shrink by the same ratio, which takes 40 kPa more in the grout.
#
# ```pycon
# >>> stress, ground_spring = 405, 2 * 18_000 / 4.05
# >>> [round(1000 * beta_t * (stress - 295) / ground_spring, 1) for beta_t in (0.35, 0.55)]
# [4.3, 6.8]
# >>> round(stress - (stress - 295) * 0.35 / 0.55)
# 335
# ```
#
# </details>

# %% [markdown]
# **3. Predict.** The tunnel of the second worked cell is raised from 25 m to half that depth, with the same
# volume loss. By what factors do the greatest settlement and the greatest slope grow? Then change `depth`.
#
# <details><summary>Worked answer</summary>
#
# The same area goes into half the width, so $S_{max}$ doubles. The slope is $0.607S_{max}/i$, so it grows
# fourfold. Damage follows the distortion, and so it grows much faster than the settlement. Here are the
# settlement in mm and the slope in mm/m at each depth:
#
# ```pycon
# >>> for depth in (25, 12.5):
# ...     width = 0.4 * depth
# ...     deepest = 1000 * 0.005 * np.pi * 4.05**2 / (np.sqrt(2 * np.pi) * width)
# ...     print(f"{deepest:.1f} and {0.607 * deepest / width:.2f}")
# 10.3 and 0.62
# 20.6 and 2.50
# ```
#
# </details>

# %% [markdown]
# **4. Decide.** You are writing the contract for the tunnel at 25 m. The damage to the brick wall must stay
# negligible, and the street may settle by 15 mm. What volume loss do you allow?
#
# <details><summary>Worked answer</summary>
#
# Both the strain and the settlement are in proportion to the loss, so work them out for 1 % and scale. The
# wall allows the first loss below, in percent, and the street allows the second. The street governs, so 0.7 %
# is a fair limit.
#
# ```pycon
# >>> unit = drive.GaussianTrough(tunnel=Hole(depth=25, radius=4.05), volume_loss=0.01, trough_width=0.4)
# >>> wall = drive.Building(name="Brick wall", left=10, right=25, height=9)
# >>> strain = drive.worst_distortion(wall, {"final": unit.at(wall.offsets)}).tensile_strain
# >>> print(f"{0.0005 / strain:.2f} and {0.015 / unit.max_settlement:.2f}")
# 1.15 and 0.73
# ```
#
# </details>

# %% [markdown]
# ## Where we differ from the paper
#
# We had the paper's text but not its figures. So no measured curve appears in this lesson, and every
# dimension that the paper gives only in a figure is our assumption.
#
# **Slips and inferences.** The [Errata](../docs/errata.md) give the evidence for each of these. We cannot
# tell a misprint from a slip in our copy of the text.
#
# - Table 1 gives the face an area of 61.5 m². We use 51.5 m², which follows from the diameter.
# - The second column of Table 4 is headed as a void of 4 m. We read it as case T-2, a void of 2 m with no
#   grout, because only that agrees with the text.
# - The area of the segments must be 2.761 × 10⁻² m², since 27.61 m² is impossible.
# - The paper does not say that the soil stays inside the tunnel in step 2. We infer it, because only then
#   does Mindlin's solution give a $\beta_j$ near that of Table 3.
#
# **The twin tunnels.** We assumed the depth of 25 m, the water table at 2.8 m, the length of the shield and
# the offsets of the boreholes. We took the narrow end of the paper's gap of 0.4 to 0.8 m. The text prints few
# numbers to hold our assumptions against, here or in the three-dimensional model:

# %%
comparison_table(paper.text_checks())

# %% [markdown]
# Our heave is under half of the paper's "about 1 mm". The authors could not tell so small a heave from
# nothing in their own measurements. The next table changes each of our assumptions in turn.

# %%
paper.sensitivity_table()

# %% [markdown]
# The paper lists a zone of improved ground, but its extent is not in the text. One of our own invention
# matters most, and each of the other assumptions moves the final settlement by about a tenth or less.
#
# **The three-dimensional model.** We assumed sand with $E$ = 5000 tf/m² and $\nu$ = 0.35, the depth of 20 m,
# a rigid base at 32 m, a concrete tube 0.35 m thick, and the places of the eight points. On that model:
#
# - The printed $\beta_j$ grows toward the tunnel. Ours does so beside and below the tunnel, but not above it.
# - Above the tunnel, our $\beta_t$ equals the printed one without grout, but is a quarter higher with grout.
#   A short void holds back an all-round squeeze better than it holds back ovaling, and the grout removes the
#   squeeze.
# - Below the tunnel we get about half of the printed $\beta_t$, and we cannot explain that.
#
# Our tables come from a coarse mesh, with 24 segments around the tunnel. $\beta_t$ creeps up as the mesh is
# refined, because the stress at the end of the tube is singular:

# %%
paper.mesh_table((16, 24, 32))

# %% [markdown]
# With 48 segments, which `paper.mesh_table()` runs, $\beta_j$ is 0.305 and $\beta_t$ is 0.413, or 4 % above
# that of our tables. The assumptions matter more than the mesh, so the last table makes do with 16 segments.

# %%
paper.assumptions_table(segments=16)

# %% [markdown]
# Until now the three-dimensional model has released the stress of the axis all around the wall. In the last
# column the released stress grows with depth, as it really does. Its resultant then lifts the stiff tube, and
# over a deep base the surface rises where the plane model sinks. So $\beta_t$ is not a property of the void
# alone.
