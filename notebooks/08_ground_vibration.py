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
# # Ground vibration from a tunnel
#
# After Tamura, Nakamura and Kato, 地中坑道に発振源がある場合の周辺地盤の震動の解析方法.
# Equations and figures carry the paper's numbers; the words and drawings are ours. Its measured waves are
# only in its figures, which we did not have, so none appears here.
#
# **Aims.** You will learn why a mesh's edge spoils a wave problem, a trick that cancels its echo, what
# replaces that trick today, and how a computed wave becomes a level in decibels. You need P and S waves, and
# modal analysis.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
slab_frequency = 12.0  # Hz, in the last section
slab_mass = 5.0  # t/m

# %%
from tunnelkit import vibration
from tunnelkit.analyses.vibration import figures as drawn
from tunnelkit.course.comparison import comparison_table
from tunnelkit.course.tamura import figures as plots
from tunnelkit.course.tamura import printed as paper
from tunnelkit.course.tamura import widgets
from tunnelkit.fem import Hole, Lining
from tunnelkit.ground import Bedrock, Ground, Layer
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## An edge sends waves back
#
# The ground is endless and a mesh is not. Let the edge resist with $\sigma = a\rho V_P\dot w$ across it and
# $\tau = b\rho V_S\dot u$ along it. A P wave then returns as P and S waves whose potentials are $A$ and $B$
# (eq. 1), and an S wave as $C$ and $D$ (eq. 2). With $a = b = 1$ this is Lysmer's viscous boundary:

# %%
plots.plot_reflection()

# %% [markdown]
# Notice that it swallows a wave that meets it squarely, and returns one that grazes it. Below the critical
# angle the reflected P wave can be large, yet carries no energy: it clings to the edge. Set both to 0 for a
# free edge.

# %%
widgets.reflection()

# %% [markdown]
# The paper looks at two extremes. Boundary I holds only the movement across the edge, and boundary II only
# that along it. Here is each at 60°:

# %%
paper.boundary_table()

# %% [markdown]
# I and II convert nothing, at any angle, and their echoes are equal and opposite. So solve the model twice
# and take the average: the echo is gone. An echo that has been reflected twice has changed sign twice, and
# survives. The time before it arrives is the **reliable window**.
#
# Neither boundary dissipates, so each model has real modes. With a lumped mass and one damping ratio $h$,
#
# $$\ddot z_i + 2h\omega_i\dot z_i + \omega_i^2 z_i = \phi_i^T F \qquad (4)$$
#
# can be stepped exactly for a load that is straight between samples (eq. 5). The response $S$ to one triangle
# then gives that to any load $I$: $R_k = \sum_i I_i S_{k-i}$ (eq. 6).
#
# The paper needs an element that bends well, and takes Cook's hybrid one. We use six-node triangles, which
# hold a linear bending strain exactly, and curved beams for the lining.
#
# ## A cavity with a known answer
#
# A hole of 3 m radius in ground with $V_P$ = 100 m/s, under a uniform pressure. Only a sector is meshed, and
# its nodes move only outward. The places of the five points are our assumption. **Fig. 3**:

# %%
plots.figure_3()

# %% [markdown]
# Notice that the elements are alike in length, since the longest limits the shortest wave. With nodes $l$
# apart, a mode of wavelength $\lambda$ has $\phi = 2\pi l/\lambda$, and none can truly exceed $\pi$. **Fig.
# 4**:

# %%
plots.figure_4()

# %% [markdown]
# Notice that the last mode is irregular: it has only three nodes in a wavelength. Where to stop is a
# compromise (**Fig. 5**):

# %%
plots.figure_5()

# %% [markdown]
# Notice that the higher modes bring a ripple that belongs to the mesh, and that too few blunt the pulse. Like
# the paper, we stop at 2.2. Now the trick itself, at point 4 (**Fig. 6**):

# %%
plots.figure_6()

# %% [markdown]
# Notice the echo at 0.26 s: down with boundary I, up with II, and gone from the average. The boundary's
# second echo, at 0.67 s, has the same sign in both and remains.

# %%
widgets.boundaries()

# %% [markdown]
# The average at all five points, under a triangle (**Fig. 7**) and half a sine (**Fig. 8**):

# %%
plots.plot_points("triangle")

# %% [markdown]
# Notice the wave pass from point to point, and the window close just as it comes round again.

# %%
plots.plot_points("half sine")

# %% [markdown]
# Notice that the smoother load leaves no ripple. Read off the crests for **Figs. 9 and 10**:

# %%
plots.figures_9_and_10()

# %% [markdown]
# Notice that a cylindrical wave falls as $1/\sqrt{r}$, since its energy spreads over a growing circle. The
# sharp pulse falls faster, because the mesh disperses its short waves.

# %%
comparison_table(paper.cavity_checks())

# %% [markdown]
# A steady sine has an exact solution in Bessel functions (eq. 7). **Fig. 11**:

# %%
plots.plot_points("sine")

# %% [markdown]
# Notice that each point is steady within a cycle, and that its amplitude changes when the window closes. We
# read the last cycle before any echo could return from the cavity (**Fig. 12**):

# %%
plots.figure_12()

# %% [markdown]
# Notice that damping only multiplies the wave by $e^{-\alpha(r-a)}$, with $\alpha = 2\pi
# h/(\lambda\sqrt{1-h^2})$. This boundary is curved, so I and II are not quite opposite, and a trace of the
# first echo survives. The cavity doubles it, which shows in a reading at the end of the window. A light
# spring on boundary II cures that:

# %%
paper.steady_table()

# %% [markdown]
# The same damping under the triangle (**Fig. 13**):

# %%
plots.plot_points("triangle", damping=0.038)

# %% [markdown]
# Notice that the ripple is gone, and the second echo much smaller. Damping helps the method.
#
# ## A falling weight
#
# The authors dropped 520 kg from 50 cm onto the floor of a railway tunnel. The force stayed above half its
# peak for
# 7.5 ms, and its area must be the weight's momentum. That fixes the peak.
#
# A weight is a point, and the model is a line. The paper adds the energy of drops all along the tunnel, from
# the amplitudes $A(x)$ measured above it: $\bar Y = (0.4/23.4)\sqrt{\sum A^2\Delta x}\;Y$ (eqs. 8, 9).

# %%
comparison_table(paper.weight_checks())

# %% [markdown]
# For your own survey, give its amplitudes; `convert(wave)` then scales your wave. These ones are synthetic.
# Notice how much larger the factor is if the waves add in phase, as they do in a plane model.

# %%
vibration.line_source(
    position=[0, 5, 10, 20, 40], amplitude=[1, 0.9, 0.6, 0.25, 0.05], peak_force=229.5, contact_length=0.4
)

# %% [markdown]
# The text gives the layers of two models and a cover of 6 m. We assume a circular tunnel of 8 m, lined with
# 0.5 m of concrete except at its floor, and boundaries 22 m from the axis (**Fig. 24**):

# %%
plots.figure_24()

# %% [markdown]
# Notice the finer mesh in the slower, upper layer. The surface above the axis, under 1 tf/m (**Figs. 25 and
# 28**):

# %%
plots.figures_25_and_28()

# %% [markdown]
# Notice that SI, with velocities from blow counts, gives a later wave than SII, whose velocities come
# from measured arrivals. The paper found SI's wave stretched by half against the measured one, which SII
# matched. On our assumed tunnel it arrives later, but its swings are no longer: we do not reproduce that
# stretch.

# %%
comparison_table(paper.stretch_check())

# %% [markdown]
# ## Beyond the window
#
# The window here is 0.06 s, and a train runs for seconds. So the design calculation surrounds the mesh with
# absorbing layers, in which the coordinate turns complex and a wave dies without an echo, and solves for each
# frequency. The two methods share only the elements:

# %%
plots.plot_two_methods()

# %% [markdown]
# Notice that they agree in the window. Here is the whole field: the wave leaves the floor, the lining carries
# it round to the crown, and the rigid base sends it back up.

# %%
plots.animate_wave_field()

# %%
widgets.wave_field()

# %% [markdown]
# ## The decision
#
# A limit is set in decibels. The acceleration level is $20\log_{10}(a_{rms}/10^{-5}\,\mathrm{m/s^2})$, and
# the Japanese vibration level weights it for the body, which feels 4 to 8 Hz most. Take an invented tunnel in
# soft ground, a blow from a wheel, and a slab that floats on springs:

# %%
soil = Layer(thickness=18, density=1.8, vs=200, poisson=0.4, damping=0.03)
ground = Ground(layers=[soil], bedrock=Bedrock(density=2.0, vs=450, poisson=0.35))
lining = Lining(thickness=0.3, axial_stiffness=1e7, bending_stiffness=7.5e4, mass=0.75)
section = vibration.VibrationSection(ground=ground, tunnel=Hole(depth=11, radius=3.2), lining=lining)

# %%
load = vibration.pulse(amplitude=10, duration=0.025)
slab = vibration.FloatingSlab(mass=slab_mass, frequency=slab_frequency)
found = vibration.analyse_vibration(section=section, load=load, receivers=[(0, 0), (18, 0)], slab=slab)
drawn.plot_bands(found)

# %% [markdown]
# Notice how little is left above 30 Hz. A slab isolates above $\sqrt{2}$ times its own frequency, and
# amplifies below:

# %%
drawn.plot_insertion_loss(found)

# %% [markdown]
# Notice the 10 dB that it adds near 10 Hz, a little under its 12 Hz on a rigid floor. The body is far more
# sensitive there than at 60 Hz, so a slab that silences the rumble in a room does little for the vibration
# level, and can raise it:

# %%
drawn.plot_surface(found)

# %% [markdown]
# Notice too how slowly the level falls with distance. This model is a line source: the whole tunnel shakes in
# phase. A point source would lose up to 3 dB more for each doubling of distance. Trust the difference between
# two designs more than a level, and fit the load to a measurement.

# %%
widgets.slab()

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** A 20 Hz wave travels at 200 m/s in ground with 3 % damping. How many decibels does it lose from 10 m
# to 40 m, by spreading and by damping?
#
# <details><summary>Worked answer</summary>
#
# Spreading goes as $1/\sqrt r$ and damping as $e^{-\alpha r}$. They are alike here; at 60 Hz damping would
# take three times as much.
#
# ```pycon
# >>> from math import e, log10, pi
# >>> alpha = 2 * pi * 0.03 / (200 / 20)
# >>> round(10 * log10(40 / 10), 1), round(20 * log10(e) * alpha * 30, 1)
# (6.0, 4.9)
# >>> print(f"{alpha:.3f}, {vibration.attenuation(damping=0.03, wavelength=10):.3f}")
# 0.019, 0.019
# ```
#
# </details>

# %% [markdown]
# **2.** A weight of 520 kg falls 50 cm and does not rebound. Its pulse is a triangle, 7.5 ms wide at half
# height. Find the peak force.
#
# <details><summary>Worked answer</summary>
#
# The triangle's area, peak times 7.5 ms, is the momentum. In kN:
#
# ```pycon
# >>> round(0.52 * (2 * 9.80665 * 0.5) ** 0.5 / 0.0075)
# 217
# >>> blow = vibration.falling_weight(mass=0.52, drop_height=0.5, half_peak_time=0.0075, shape="triangle")
# >>> print(f"{blow.peak_force:.0f}")
# 217
# ```
#
# </details>

# %% [markdown]
# **3.** What natural frequency must a lightly damped slab on a rigid floor have, to take 20 dB off 40 Hz?
#
# <details><summary>Worked answer</summary>
#
# It passes $1/(r^2 - 1)$ of the load, so $r^2$ = 11. The price is a resonance at 12 Hz, where people are
# sensitive.
#
# ```pycon
# >>> import numpy as np
# >>> round(40 / 11**0.5, 1)
# 12.1
# >>> floating = vibration.FloatingSlab(mass=5, frequency=12.06, damping=0.001)
# >>> print(f"{20 * np.log10(abs(floating.transmission(np.array(40.0)))):.1f} dB")
# -20.0 dB
# ```
#
# </details>
