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
# Equations, figures and tables carry the paper's numbers; the words and drawings are ours. We had the paper's
# text but not its figures, so no measured curve appears here, and each dimension that we had to assume is
# named.
#
# **Aims.** You will learn why a closed shield first lifts the ground and then lets it settle, how a plane
# model can stand for a moving three-dimensional process, and how a trough becomes a verdict on a building.
# You need elasticity and the idea of finite elements.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
thrust = 24.5  # MN, in the twin tunnels
tail_pressure = 295.0  # kPa

# %%
from tunnelkit import bundled, load_case, run
from tunnelkit.analyses.drive import damage_figures as decision
from tunnelkit.analyses.drive import figures as drawn
from tunnelkit.course.comparison import comparison_table
from tunnelkit.course.miyakawa import figures as plots
from tunnelkit.course.miyakawa import printed as paper
from tunnelkit.course.miyakawa import widgets
from tunnelkit.drawing.mesh import plot_mesh
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## Four steps
#
# Stand at one cross-section and let the shield pass. First its jacks push on the face with $P_j$, more than
# the earth and water pressure $P_0$, and the ground is shouldered aside. Then the tail leaves a void, held
# only by fresh grout at $p_t$. Last the grout sets, and the lining takes its load. **Fig. 3**, redrawn:

# %%
plots.figure_3()

# %% [markdown]
# $$q_j = \beta_j\frac{P_j - P_0}{A_s} \quad (1) \qquad \Delta p = \beta_t(\sigma - p_t) \quad (2) \qquad
# p = \beta_s\sigma_0 - \Delta p \quad (3)$$
#
# Notice that the soil is still in place in step 2. A plane model loads an endless tunnel all at once, where
# the real face and void are a few metres long. The factors $\beta_j$ and $\beta_t$ make up for that.
# $\beta_s$ is different: it is the share of the overburden that finally reaches the lining, from Terzaghi's
# arch.
#
# ## The factors, from three dimensions
#
# Solve the real geometry for a movement $\delta_3$, and the plane one under the full load for $\delta_2$.
# Their ratio is the factor (eqs. 4, 5). The paper's ground is only in a figure, so we assume uniform sand
# with
# $E$ = 5000 tf/m² and $\nu$ = 0.35, an 8.1 m tunnel 20 m deep, a base at 32 m and a concrete tube 0.35 m
# thick. The places of the eight points are ours too. This section is drawn out along the tunnel (**Fig. 5**):

# %%
plots.figure_5()

# %% [markdown]
# Notice how coarse the mesh is away from the wall: each triangle is quadratic.
#
# Trust no model before it has solved a known problem. With no lining, a void that is summed over all its
# positions is an endless hole, so $\beta_t$ must be 1 at every point:

# %%
paper.tail_case(tube=0)

# %% [markdown]
# And a force on the face, in deep ground that is not dug, is Mindlin's buried force:

# %%
plots.plot_mindlin()

# %% [markdown]
# Notice that the ground rises ahead of the face and sinks behind it. The paper keeps the peak, reasoning that
# real ground does not spring back. Here is **Table 3**, $\beta_j$ in percent. J-1 and J-2 differ only in
# scale, so an elastic model gives one column for both.

# %%
paper.table_3()

# %% [markdown]
# What holds the wall behind the face matters twofold. A smooth shield passes the whole force to the ground; a
# bonded one carries half of it away. The printed values lie between the two, and grow toward the tunnel,
# which ours do only beside and below it. The paper's choice, 0.2 to 0.3, is borne out.
#
# **Table 4**, $\beta_t$ in percent, for a void of 2 m with grout (T-1) and without (T-2), and one of 4 m
# (T-3):

# %%
paper.table_4()

# %% [markdown]
# Above the tunnel one factor serves all four points, as in the paper. Ours equals the printed one without
# grout, but is a quarter higher with it: a short void holds back an all-round squeeze better than it holds
# back ovaling, and grout removes the squeeze. Beside the tunnel $\delta_2$ is small, and the ratio can be
# anything; the paper found that too. Below it we get half the printed value. **Fig. 6**:

# %%
plots.figure_6()

# %% [markdown]
# Notice that doubling the void does not double the factor. These values come from a coarse mesh. A fine one
# raises $\beta_t$ by 4 %, since the stress at the end of the tube is singular:

# %%
paper.mesh_table()

# %% [markdown]
# The assumptions matter more than the mesh. In the last column the released stress grows with depth, as it
# really does. Its resultant then lifts the stiff tube, and over a deep base the surface rises where the plane
# model sinks. So $\beta_t$ is no property of the void alone.

# %%
paper.assumptions_table()

# %% [markdown]
# For your own diameter and ground, put `factors = "computed"` in `[drive]`. If you borrow the paper's factors
# outside 7 to 10 m in firm sand, the result warns you.
#
# ## Along the tunnel
#
# The paper fits a quarter of a sine to each cause (Fig. 9). **Fig. 8** sets those beside the 3-D shapes:

# %%
plots.figure_8()

# %% [markdown]
# Notice that elasticity puts half of the settlement over the void, and the formula only 29 %: it lags. Behind
# the face the formula keeps the heave that elasticity gives back.
#
# ## The twin tunnels of Nishi-Hatchobori
#
# Two 8.1 m tunnels, 0.4 m apart, in the layers of Table 5. We assume an axis at 25 m and water at 2.8 m.
# **Fig. 11**:

# %%
twins = paper.twin_tunnels()
section = twins.model.section
plot_mesh(twins.model.mesh, levels=section.ground.boundaries)

# %% [markdown]
# Notice the small triangles in the gap. The text prints few numbers to hold our assumptions against. Our
# heave is under half of its "about 1 mm", which the authors could not tell from nothing in their
# measurements.

# %%
comparison_table(paper.text_checks())

# %% [markdown]
# Inclinometers and extensometers (**Figs. 12 and 13**), at offsets that we assumed:

# %%
drawn.plot_boreholes(section, twins.stages)

# %% [markdown]
# Notice the first panel. The thrust moves everything away from the tunnel, to the left. The tail void moves
# the ground above it inward, yet leaves that beside it pushed out: the grout is as strong as the horizontal
# stress but weaker than the vertical one. The text reports the same pattern.

# %%
drawn.plot_contours(twins.model, twins.stages[2::3])

# %% [markdown]
# Notice that the soft clay at the crown moves, and the stiff sand at the invert hardly does. What the second
# drive does to the first lining (**Fig. 14**):

# %%
drawn.plot_lining(twins.stages[-1])

# %% [markdown]
# Notice that the changes gather on the right, toward the second tunnel, as the paper found. Each of our
# assumptions in turn:

# %%
paper.sensitivity_table()

# %% [markdown]
# The improved zone, whose extent we had to invent, matters most; the rest move the settlement by a tenth.
# The troughs for one way of driving:

# %%
plots.plot_operation(thrust, tail_pressure)

# %% [markdown]
# Notice that most of the settlement comes with the tail void. Now drive the shield yourself.
# The model is linear, so a slider only reweights solutions that are already there.

# %%
widgets.operation()

# %% [markdown]
# Move the shield under a gauge (**Figs. 7 and 15**):

# %%
widgets.passing()

# %% [markdown]
# ## The decision
#
# An owner asks about buildings, not troughs. The example case has one tunnel, two invented buildings, and a
# Gaussian trough with an assumed volume loss of 0.5 %.

# %%
case = load_case(bundled.CASES / "metro.toml")
drive = run(case.only("drive", "face")).drive
decision.plot_gaussian(drive)

# %% [markdown]
# Notice that the elastic trough is the shallowest. It has no over-excavation and no yielding, and the ground
# rebounds as the soil's weight is taken out. So the verdict takes the deepest trough.
# [Lesson 11](11_real_soil.ipynb) explains the others.
#
# A wall is a deep beam. Bent over a span $L$ by $\Delta$, it cracks in bending or in shear, and the ground's
# stretch adds to both. Hogging is the worse, since the foundation restrains only the foot. The warehouse:

# %%
drive.buildings[0].gaussian

# %% [markdown]
# Last, the chart for the shield's operator:

# %%
decision.plot_window(drive.window, drive.drivings[0])

# %% [markdown]
# Notice that the contours of settlement are nearly level: grout is the lever, and thrust hardly is. Here the
# window is closed by the face, by the water at the invert and by the overburden, not by the limits.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** An 8.1 m shield pushes with 24.5 MN against a face force of 16.9 MN. What pressure does the plane
# model put on the wall, with $\beta_j$ = 0.3?
#
# <details><summary>Worked answer</summary>
#
# Eq. 1, in kPa. It is a small part of the stress at 25 m, which is why the heave is small.
#
# ```pycon
# >>> from math import pi
# >>> round(0.3 * (24500 - 16900) / (pi * 8.1**2 / 4), 1)
# 44.2
# ```
#
# </details>

# %% [markdown]
# **2.** That tunnel, 25 m deep, loses 0.5 % of its volume, and the trough's width is $i = 0.4z$. Find the
# greatest settlement.
#
# <details><summary>Worked answer</summary>
#
# The trough's area, $\sqrt{2\pi}\,i\,S_{max}$, is the lost volume. In mm:
#
# ```pycon
# >>> from math import pi
# >>> round(1000 * 0.005 * pi * 8.1**2 / 4 / ((2 * pi) ** 0.5 * 0.4 * 25), 1)
# 10.3
# >>> from tunnelkit.drive import GaussianTrough
# >>> from tunnelkit.fem import Hole
# >>> trough = GaussianTrough(tunnel=Hole(depth=25, radius=4.05), volume_loss=0.005, trough_width=0.4)
# >>> print(f"{1000 * trough.max_settlement:.1f}")
# 10.3
# ```
#
# </details>

# %% [markdown]
# **3.** The same tunnel is driven at half the depth. By how much do the greatest settlement and the greatest
# slope grow?
#
# <details><summary>Worked answer</summary>
#
# The same volume goes into half the width, so the settlement doubles and the slope, $0.607S_{max}/i$, grows
# fourfold. Damage follows the distortion, not the settlement.
#
# ```pycon
# >>> from tunnelkit.drive import GaussianTrough
# >>> from tunnelkit.fem import Hole
# >>> deep, shallow = (
# ...     GaussianTrough(tunnel=Hole(depth=z, radius=4.05), volume_loss=0.005, trough_width=0.4)
# ...     for z in (25, 12.5))
# >>> ratio = shallow.max_settlement / deep.max_settlement
# >>> print(f"{ratio:.1f} and {ratio * deep.inflection / shallow.inflection:.1f}")
# 2.0 and 4.0
# ```
#
# </details>
