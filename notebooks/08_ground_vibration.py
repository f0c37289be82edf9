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
# Numbered equations and figures carry the paper's numbers; the words and drawings are ours.
#
# **Aims.** You will learn why the edge of a mesh spoils a wave problem, a trick that cancels its echo, what
# replaces that trick today, and how a computed wave becomes a level in decibels. You need P and S waves, and
# the vibration of a mass on a spring.

# %% tags=["parameters"]
# The worked examples. The text describes these values; change them and run again.
point = 4  # 1 to 5: where the wave from the cavity is read
damping = 0.0  # the damping ratio of the ground around the cavity
slab_frequency = 12.0  # Hz, of the floating slab
slab_mass = 5.0  # t/m

# %%
import numpy as np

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
# ## The problem
#
# Wheels hammer on the floor of a tunnel, and people in the houses above feel it. To predict how much, we must
# follow waves from the floor through the lining and the layers to the surface, which needs finite elements.
# But the ground is endless and a mesh is not. A wave that should leave for ever meets the edge of the mesh
# and comes back. We cannot simply move the edge far away, because the waves are only a few metres long and
# each needs several elements.
#
# ## An edge sends waves back
#
# The ground has the density $\rho$ (t/m³). P waves, which compress it, travel at $V_P$ (m/s), and S waves,
# which shear it, travel at $V_S$. Start with a P wave that runs along $x$ and meets the edge squarely. Its
# displacement is some shape $w = f(t - x/V_P)$ at the time $t$, so its compressive strain is $\dot w/V_P$,
# where a dot is a rate in time. The modulus is $\rho V_P^2$, so the wave carries a stress of
# $\rho V_P\dot w$. A wave that runs the other way carries the opposite stress.
#
# Now let the edge resist like a dashpot, with the stress $\sigma = a\rho V_P\dot w$ (kPa) for some number
# $a$. If the echo is $R$ times the arriving wave, the edge moves by $1 + R$ and is stressed by $1 - R$. So
#
# $$1 - R = a(1 + R), \qquad R = \frac{1 - a}{1 + a}$$
#
# With $a = 1$ the edge feels just like more ground, and nothing returns. A free edge has $a = 0$ and returns
# the wave upright, with $R = +1$. A fixed edge has $a = \infty$ and returns it upside down, with $R = -1$.
#
# **At a slant**, the edge also moves along itself by $u$, and resists that with the shear stress
# $\tau = b\rho V_S\dot u$. Two conditions need two echoes, a P wave and an S wave. Let them make the angles
# $\theta$ and $\psi$ with the edge. All the waves must keep pace along the edge, so
# $\cos\psi = s\cos\theta$, where $s = V_S/V_P$. Resolving each echo's motion and stress onto the edge gives
# these sizes, for a unit amplitude of the potential whose slope is the displacement:
#
# | wave | $\sigma$ | $\rho V_P\dot w$ | $\tau$ | $\rho V_S\dot u$ |
# |---|---|---|---|---|
# | P | $-\cos 2\psi$ | $\sin\theta$ | $s^2\sin 2\theta$ | $\cos\psi$ |
# | S | $\sin 2\psi$ | $\cos\theta$ | $\cos 2\psi$ | $\sin\psi$ |
#
# Add up the arriving wave and its echoes, each with the sign of its direction, in the two conditions. For an
# arriving P wave, the amplitudes $A$ of the P echo and $B$ of the S echo must satisfy
#
# $$\begin{aligned}
# (-\cos 2\psi + a\sin\theta)A + (\sin 2\psi + a\cos\theta)B &= \cos 2\psi + a\sin\theta \\
# (s^2\sin 2\theta + b\cos\psi)A + (\cos 2\psi - b\sin\psi)B &= s^2\sin 2\theta - b\cos\psi
# \end{aligned} \qquad (1)$$
#
# An arriving S wave gives a P echo $C$ and an S echo $D$. Its equations (eq. 2) have the same left sides,
# with $\sin 2\psi - a\cos\theta$ and $-\cos 2\psi - b\sin\psi$ on the right. The sliders solve both pairs at
# every angle (the waves of **Figs. 1 and 2**; [source](../tunnelkit/vibration/reflection.py)). They start at
# $a = b = 1$, which is Lysmer's viscous boundary. Set both to 0 for a free edge.

# %%
widgets.reflection()

# %% [markdown]
# The viscous boundary swallows a wave that meets it squarely, but returns one that grazes it. Below the
# critical angle, an S wave would need $\cos\theta > 1$. Its P echo can then be large, yet it carries no
# energy, because it clings to the edge.
#
# ## Two edges whose echoes cancel
#
# No dashpot is perfect at every angle, so the paper looks at two extremes instead. **Boundary I** is a roller
# that holds only the movement across the edge ($a = \infty$, $b = 0$). **Boundary II** holds only the
# movement along it ($a = 0$, $b = \infty$). Here are their echoes at 60°:

# %%
paper.boundary_table()

# %% [markdown]
# You can check by substitution in eq. 1 that $A = \pm 1$ and $B = 0$ at any angle. Boundaries I and II are
# perfect mirrors, and their echoes are equal and opposite. So **solve the model twice, once with each, and
# take the average**. The direct wave is the same in both and stays, while the echo cancels.
#
# An echo that has met the edge twice has changed its sign twice, so it is the same in both models and
# survives. The time before it arrives is the *reliable window*. If the edge is $L$ (m) from the tunnel's
# wall, the round trip to the tunnel and back makes the window $2L/V_P$ longer than that of one model alone.
#
# ## Solving each model by its modes
#
# The finite elements give a mass matrix $M$, a damping matrix $C$ and a stiffness matrix $K$. Under the
# forces $F$, the displacements $x$ of the nodes obey Newton's law:
#
# $$M\ddot x + C\dot x + Kx = F \qquad (3)$$
#
# Neither boundary absorbs energy, so each model has ordinary modes. They are the shapes $\phi_i$ and circular
# frequencies $\omega_i$ (rad/s) for which $K\phi_i = \omega_i^2M\phi_i$. Scale each so that
# $\phi_i^TM\phi_i = 1$, write $x = \sum\phi_iz_i$, and multiply eq. 3 by $\phi_i^T$. Different modes are
# orthogonal, so only one term of the sum survives. Giving every mode the same damping ratio $h$ leaves a
# single mass on a spring:
#
# $$\ddot z_i + 2h\omega_i\dot z_i + \omega_i^2 z_i = \phi_i^T F \qquad (4)$$
#
# A unit impulse starts that mass with a unit velocity, and it then rings as
#
# $$z_i = \frac{e^{-h\omega_it}\sin\omega'_it}{\omega'_i}, \qquad \omega'_i = \omega_i\sqrt{1 - h^2}$$
#
# Multiply that by the mode's value at the load and by its value at the gauge, and add up the modes. The sum
# $S$ is the gauge's response to one short blow. Any load is a train of such blows $I_j$, one in each time
# step, so the response $R_k$ at step $k$ is the sum of their delayed effects:
#
# $$R_k = \sum_j I_j S_{k-j} \qquad (6)$$
#
# The paper and the library make each blow a small triangle, and step eq. 4 exactly through it (eq. 5;
# [source](../tunnelkit/vibration/modal.py)). With a short time step an impulse does as well.
#
# ## Work it: a cavity with a known answer
#
# The paper's test is a hole of 3 m radius under a uniform pressure, in ground with $V_P$ = 100 m/s. The edge
# is at 23 m. Only a sector is meshed, and its nodes move only outward (**Fig. 3**):

# %%
plots.figure_3()

# %% [markdown]
# By hand we can do with a chain of rings. A ring of width $l$ (m) at the radius $r$ (m), whose two faces move
# out by $x_1$ and $x_2$, has the radial strain $\varepsilon_r = (x_2 - x_1)/l$ and the hoop strain
# $\varepsilon_\theta = (x_1 + x_2)/2r$. For each radian its volume is $rl$, and it stores the energy
#
# $$\tfrac12\left[\Lambda(\varepsilon_r + \varepsilon_\theta)^2
# + 2G(\varepsilon_r^2 + \varepsilon_\theta^2)\right]rl$$
#
# Here $G = \rho V_S^2$ and $\Lambda = \rho V_P^2 - 2G$ are Lamé's constants (kPa), which are equal for this
# ground's Poisson's ratio of 0.25. Writing the total energy as $\tfrac12x^TKx$ gives $K$. Each node takes
# half the mass of the rings beside it. Boundary I fixes the last node, and boundary II leaves it free. The
# load is half a sine of 8.33 Hz, and the library's answer comes from the
# [sector](../tunnelkit/vibration/cavity.py).

# %% tags=["worked"]
radius, step, lame = np.linspace(3, 23, 81), 0.25, 1.0 * 100**2 / 3  # m, m, and Λ = G = ρ·Vp²/3 in kPa
node, middle = np.eye(81), (radius[1:, None] + radius[:-1, None]) / 2
radial, hoop = (node[1:] - node[:-1]) / step, (node[1:] + node[:-1]) / (2 * middle)  # strains for unit moves
stiffness = sum(lame * e.T @ (middle * step * e) for e in (radial + hoop, 2**0.5 * radial, 2**0.5 * hoop))
mass = 1.0 * radius * step * np.where((radius == 3) | (radius == 23), 0.5, 1)
time, gauge = 0.001 * np.arange(601), 20 * (int(point) - 1)  # the shortest reliable window is 0.6 s
blows = paper.PRESSURE * radius[0] * np.sin(2 * np.pi * 8.33 * time) * (time < 0.5 / 8.33) * 0.001

moved = []
for free in (80, 81):  # boundary I, and then boundary II
    # Dividing by the roots of the masses turns Kφ = ω²Mφ into an ordinary symmetric eigenproblem.
    squares, vectors = np.linalg.eigh((stiffness / np.sqrt(np.outer(mass, mass)))[:free, :free])
    shapes, omega = node[:, :free] @ vectors / np.sqrt(mass)[:, None], np.sqrt(squares)[:, None]
    damped = omega * np.sqrt(1 - damping**2)
    ringing = np.exp(-damping * omega * time) * np.sin(damped * time) / damped  # eq. 4
    moved.append(1e6 * np.convolve(blows, (shapes[0] * shapes[gauge]) @ ringing)[:601])  # eq. 6, in µm

average = (moved[0] + moved[1]) / 2
library = 1e6 * paper.cavity_response("half sine", damping=damping).displacement[int(point) - 1, :601]
print(f"The crest is {average.max():.2f} µm by hand, and {library.max():.2f} µm by the library.")
print(f"At 0.3 s, I gives {moved[0][300]:.2f} µm, II {moved[1][300]:.2f} and the average {average[300]:.2f}.")
assert np.allclose(average, library, atol=0.03 * library.max())

# %% [markdown]
# At 0.3 s the echo is passing the gauge. In either model it is about as large as the crest itself. It
# cancels in the average, which keeps only the small tail of the direct wave.
#
# ## The paper's results for the cavity
#
# **How many modes?** With nodes $l$ apart, the phase of a wave of length $\lambda$ (m) advances by
# $\varphi = 2\pi l/\lambda$ from one node to the next. A wave needs at least two nodes, so $\varphi$ cannot
# truly exceed $\pi$. The longest element sets that limit, which is why the elements of Fig. 3 are alike in
# length. The last mode of **Fig. 4** has only three nodes in a wavelength, and it is already irregular:

# %%
plots.figure_4()

# %% [markdown]
# Where to stop is a compromise (**Fig. 5**). The load here is a sharp triangle, 10 ms long. The highest modes
# bring a ripple that belongs to the mesh, while too few modes blunt the pulse. Like the paper, we stop at
# $\varphi$ = 2.2.

# %%
plots.figure_5()

# %% [markdown]
# **The cancelling echo.** This is point 4 under the triangle (**Fig. 6**):

# %%
plots.figure_6()

# %% [markdown]
# The echo at 0.26 s goes down with boundary I and up with boundary II, and it is gone from the average. The
# second echo, at 0.67 s, has the same sign in both, and it remains. Predict what boundary I shows at point 5,
# which lies on the edge, and then try it.

# %%
widgets.boundaries()

# %% [markdown]
# Here is the average at all five points under the triangle (**Fig. 7**). The wave passes from point to point,
# and the window closes just as it comes round again.

# %%
plots.plot_points("triangle")

# %% [markdown]
# The half sine of our worked cell hardly stirs the high modes, so it leaves no ripple (**Fig. 8**):

# %%
plots.plot_points("half sine")

# %% [markdown]
# **Spreading.** The energy of a wave goes as the square of its amplitude. From a line source it spreads over
# a circle of length $2\pi r$, so the amplitude should fall as $1/\sqrt r$. Reading off the crests gives
# **Figs. 9 and 10**. They travel at about $V_P$. The sharp pulse falls a little faster than the rule, because
# the mesh disperses its short waves.

# %%
plots.figures_9_and_10()

# %% [markdown]
# **A steady sine** has an exact solution. The outgoing wave is $H_1(kr)$, where $H_n$ is the Hankel function
# of the second kind and of order $n$, and $k = \omega/V_P$ (rad/m) is the wavenumber. Hooke's law turns the
# strains of that wave into a radial stress. Scale it so that this stress balances the pressure $\sigma_0$
# (kPa) at the wall, whose radius is $r_0$, and the complex amplitude is
#
# $$x(r) = \frac{\sigma_0H_1(kr)}{2GH_1(kr_0)/r_0 - (\Lambda + 2G)\,kH_0(kr_0)} \qquad (7)$$
#
# In the model each point is steady within a cycle, and stays so until its window closes (**Fig. 11**):

# %%
plots.plot_points("sine")

# %% [markdown]
# **Damping.** By eq. 4, a damped wave dies as $e^{-h\omega t}$. It travels one wavelength in each period
# $2\pi/\omega'$, so in terms of the distance travelled it dies as $e^{-\alpha(r - r_0)}$, with
#
# $$\alpha = \frac{2\pi h}{\lambda\sqrt{1 - h^2}} \quad \text{(in 1/m)}$$
#
# Short waves therefore die first. In **Fig. 12** the lines are eq. 7, times that factor where there is
# damping, and the marks are read from the model.

# %%
plots.figure_12()

# %% [markdown]
# Damping helps the method. With $h$ = 0.038, the triangle's ripple is gone and its second echo is much
# smaller (**Fig. 13**):

# %%
plots.plot_points("triangle", damping=0.038)

# %% [markdown]
# ## Decibels, and a floating slab
#
# This section goes beyond the paper, to what a designer needs. Limits on vibration are set in decibels. If
# the root mean square of the acceleration is $a_{rms}$ (m/s²), the acceleration level is
#
# $$L = 20\log_{10}\frac{a_{rms}}{10^{-5}\ \mathrm{m/s^2}}$$
#
# So any factor on the amplitude adds 20 times its logarithm, and halving it takes off 6 dB. The Japanese
# *vibration level* first weights each frequency for the human body, which feels 4 to 8 Hz most.
#
# The usual cure is to lay the track on a slab of mass $m$ (t for each metre of tunnel) that floats on
# springs. On a rigid floor it has the natural frequency $f_0$ (Hz), or $\omega_0 = 2\pi f_0$, and the damping
# ratio $h_s$. Let everything vary as $e^{i\omega t}$, so that a rate in time is a factor of $i\omega$. The
# springs and their dashpots are then one complex stiffness, $k_s = m\omega_0^2 + 2ih_sm\omega_0\omega$. The
# floor of the tunnel has some complex stiffness $k_f$. Under a load $F$ (kN/m), the slab moves by $x_s$ and
# the floor by $x_f$, and Newton's law for each is
#
# $$k_s(x_s - x_f) - m\omega^2x_s = F, \qquad k_s(x_f - x_s) + k_fx_f = 0$$
#
# The ground now gets the force $k_fx_f$ in place of $F$. Their ratio is the *transmission* $T$, and the
# *insertion loss* is $-20\log_{10}|T|$. On a rigid floor $x_f = 0$, and the first equation gives
#
# $$T = \frac{k_s}{k_s - m\omega^2} \approx \frac{1}{1 - (f/f_0)^2} \quad \text{for light damping}$$
#
# So a slab helps only above $\sqrt2f_0$, and it amplifies everything below that.
#
# ## Work it: the slab's insertion loss
#
# The floor here is an invented spring and dashpot. The library's [slab](../tunnelkit/vibration/slab.py) takes
# its inverse, which is called the *receptance*.

# %% tags=["worked"]
frequency = np.array([4, 8, 10, 12.5, 16, 20, 31.5, 63])  # Hz
omega, natural, slab_damping = 2 * np.pi * frequency, 2 * np.pi * slab_frequency, 0.1
springs = slab_mass * natural**2 + 2j * slab_damping * slab_mass * natural * omega
floor = 2e5 + 2000j * omega  # kN/m for each metre of tunnel

passed = np.zeros(len(frequency), dtype=complex)
for n, (spring, support) in enumerate(zip(springs, floor, strict=True)):
    equations = [[spring - slab_mass * omega[n] ** 2, -spring], [-spring, spring + support]]
    slab_moves, floor_moves = np.linalg.solve(equations, [1, 0])
    passed[n] = support * floor_moves

slab = vibration.FloatingSlab(mass=slab_mass, frequency=slab_frequency, damping=slab_damping)
library = slab.transmission(frequency, receptance=1 / floor)
print("Frequency (Hz)       ", *(f"{x:6g}" for x in frequency))
print("Loss by hand (dB)    ", *(f"{x:6.1f}" for x in -20 * np.log10(np.abs(passed))))
print("By the library (dB)  ", *(f"{x:6.1f}" for x in -20 * np.log10(np.abs(library))))
assert np.allclose(passed, library)

# %% [markdown]
# A negative loss is a gain. The slab takes a great deal off the high frequencies, and pays for that near its
# own frequency.
#
# ## A falling weight in a real tunnel
#
# To test their method, the authors dropped a weight of mass $m_w$ = 0.52 t from a height $H$ = 0.5 m onto the
# floor of a railway tunnel. It lands at the speed $\sqrt{2gH}$, where $g$ is gravity. If it does not rebound,
# the area under its pulse of force must equal its momentum. The force stayed above half of its peak $P$ (kN)
# for $t_h$ = 7.5 ms. A half sine does that for two thirds of its length, and its mean is $2P/\pi$, so
#
# $$\frac{2P}{\pi} \times \frac{3t_h}{2} = m_w\sqrt{2gH}$$
#
# That gives 227 kN, or 23.2 tf, and the authors measured 23.4 tf.
#
# A weight is a point, but a plane model is loaded along a line. Suppose that the wave at the surface, $y$ (m)
# along the tunnel from the drop, is $A(y)$ times a reference wave $Y$. A drop $y$ away would then send the
# same wave to the gauge. The paper adds the energies of such drops, one in every $\Delta y$. It then scales
# from 23.4 tf on the weight's base of 0.4 m to a load of 1 tf/m:
#
# $$\bar Y = \frac{0.4}{23.4}\sqrt{\sum A^2\Delta y}\;Y \qquad (8, 9)$$
#
# The authors' sum was 18.9 m, which makes the factor 0.0743. For your own survey, give its amplitudes, and
# `convert(wave)` then scales your wave. These amplitudes are invented. Notice how much larger the factor is
# if the waves add in phase, as they do in a plane model.

# %%
vibration.line_source(
    position=[0, 5, 10, 20, 40], amplitude=[1, 0.9, 0.6, 0.25, 0.05], peak_force=229.5, contact_length=0.4
)

# %% [markdown]
# The site has two layers on a rigid base, and 6 m of cover. By symmetry only half of it is meshed
# (**Fig. 24**). The mesh is finer in the upper layer, whose waves are slower and therefore shorter.

# %%
plots.figure_24()

# %% [markdown]
# The paper tries two sets of velocities. Model SI takes them from blow counts, and model SII from the
# measured times of arrival. Here is the acceleration of the surface above the axis, under a blow of 1 tf/m
# (**Figs. 25 and 28**; 1 Gal is 0.01 m/s²):

# %%
plots.figures_25_and_28()

# %% [markdown]
# The wave comes later in SI, whose ground is slower. Only SII matched the measured wave, so it pays to
# measure the velocities of a site.
#
# ## Beyond the window
#
# The window here is 0.06 s, and a train runs for seconds. So today's design calculation surrounds the mesh
# with *absorbing layers*. In them the coordinate $x$ is given an imaginary part, $x - i\xi$, where $\xi$
# grows outward. An outgoing wave $e^{-ikx}$ is then multiplied by $e^{-k\xi}$, so it dies away, yet it meets
# no change of material to reflect from. The model is solved for one frequency at a time, and a Fourier sum
# rebuilds the history ([source](../tunnelkit/vibration/frequency_domain.py)). The two methods share only
# their elements, and they agree within the window:

# %%
plots.plot_two_methods()

# %% [markdown]
# Here is the whole field. The wave leaves the floor, the lining carries it round to the crown, and the rigid
# base sends it back up. The slider below the film stops it at any moment.

# %%
plots.animate_wave_field()

# %%
widgets.wave_field()

# %% [markdown]
# The same model gives the real receptance of this tunnel's floor. That ground is so stiff that it acts almost
# as a rigid floor. Predict which of the three curves a heavier slab of the same frequency will change, and
# then try it.

# %%
widgets.slab()

# %% [markdown]
# ## The decision
#
# Is a floating slab worth its cost? Take an invented tunnel in soft ground, and a blow of 10 kN/m from a
# wheel. These are the levels with the slab, in bands a third of an octave wide, above the axis and 18 m to
# the side:

# %%
soil = Layer(thickness=18, density=1.8, vs=200, poisson=0.4, damping=0.03)
ground = Ground(layers=[soil], bedrock=Bedrock(density=2.0, vs=450, poisson=0.35))
lining = Lining(thickness=0.3, axial_stiffness=1e7, bending_stiffness=7.5e4, mass=0.75)
section = vibration.VibrationSection(ground=ground, tunnel=Hole(depth=11, radius=3.2), lining=lining)
load = vibration.pulse(amplitude=10, duration=0.025)
found = vibration.analyse_vibration(section=section, load=load, receivers=[(0, 0), (18, 0)], slab=slab)
drawn.plot_bands(found)

# %% [markdown]
# Little is left above 30 Hz. But the slab adds 10 dB near 10 Hz. That is a little under its own 12 Hz,
# because the floor gives way too:

# %%
drawn.plot_insertion_loss(found)

# %% [markdown]
# The body is far more sensitive at 10 Hz than at 60 Hz. So a slab that silences the rumble in a room does
# little for the vibration level:

# %%
drawn.plot_surface(found)

# %% [markdown]
# Notice too that the level hardly falls with distance. This model is a line source, in which the whole tunnel
# shakes in phase. A point source would lose up to 3 dB more for each doubling of the distance. Trust the
# difference between two designs more than either level, and fit the load to a measurement.
# [Lesson 12](12_train.ipynb) finds the load from the train itself.
#
# ## Exercises

# %% [markdown]
# **1. Predict.** A 20 Hz wave travels at 200 m/s in ground with 3 % damping. How many decibels does it lose
# between 10 m and 40 m from a line source, by spreading and by damping? Which matters more at 60 Hz?
#
# <details><summary>Worked answer</summary>
#
# Spreading goes as $1/\sqrt r$, and damping as $e^{-\alpha r}$ with a wavelength of 10 m. They take 6.0 and
# 4.9 dB. At 60 Hz the wave is a third as long, so damping takes three times as much and spreading the same.
#
# ```pycon
# >>> alpha = 2 * np.pi * 0.03 / (10 * np.sqrt(1 - 0.03**2))
# >>> print(f"{20 * np.log10(np.sqrt(40 / 10)):.1f} and {20 * np.log10(np.exp(alpha * 30)):.1f}")
# 6.0 and 4.9
# >>> print(f"{alpha:.3f}, {vibration.attenuation(damping=0.03, wavelength=10):.3f}")
# 0.019, 0.019
# ```
#
# </details>

# %% [markdown]
# **2. Change the first worked cell.** Print half of the *difference* between the two models, and the time at
# which it first exceeds 0.1 µm. What is this wave? Predict that time for point 4, at 18 m, and predict when
# the window of the average closes there.
#
# <details><summary>Worked answer</summary>
#
# The direct wave cancels, so the difference is the echo alone. It runs 20 m out to the edge and 5 m back, and
# arrives at 0.25 s. The second echo must also make the round trip of 40 m, so the window closes at 0.65 s.
#
# ```pycon
# >>> (20 + 5) / 100, (20 + 5 + 40) / 100
# (0.25, 0.65)
# >>> first, second = (paper.cavity_response("half sine", boundary=name) for name in ("I", "II"))
# >>> echo = (first.displacement[3] - second.displacement[3]) / 2
# >>> print(f"{first.time[np.abs(echo) > 1e-7][0]:.2f}")
# 0.25
# ```
#
# </details>

# %% [markdown]
# **3. Predict.** Suppose that the pulse of the falling weight is a triangle, still 7.5 ms wide at half of its
# height. Is its peak higher or lower than the half sine's 227 kN?
#
# <details><summary>Worked answer</summary>
#
# The triangle's area is its peak times 7.5 ms, while the half sine's is only $3/\pi$ of that. The same
# momentum therefore needs a lower peak. In kN:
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
# **4. Decide.** A concert hall needs 20 dB taken off the band of 40 Hz. What natural frequency do you choose
# for a lightly damped slab on a rigid floor? Does that choice still do with a damping ratio of 0.1?
#
# <details><summary>Worked answer</summary>
#
# A loss of 20 dB is $|T| = 0.1$, so $(f/f_0)^2$ = 11 and $f_0$ is 12 Hz. The price is a resonance where
# people are sensitive. The dashpots that tame it also pass force at 40 Hz, so the damped slab falls short,
# and 10.5 Hz is the better choice.
#
# ```pycon
# >>> for natural, ratio in ((12.06, 0.001), (12.06, 0.1), (10.5, 0.1)):
# ...     slab = vibration.FloatingSlab(mass=5, frequency=natural, damping=ratio)
# ...     print(f"{-20 * np.log10(abs(slab.transmission(np.array(40.0)))):.1f} dB")
# 20.0 dB
# 18.4 dB
# 20.6 dB
# ```
#
# </details>

# %% [markdown]
# ## Where we differ from the paper
#
# We had the paper's text but not its figures. Its measured waves are only in those figures, so none appears
# here. The paper writes $\nu$ for our angle $\psi$, $\phi$ for our phase step $\varphi$, and $a$ for the
# cavity's radius.
#
# **Slips.** The [Errata](../docs/errata.md) give the corrected forms and the evidence. We cannot tell a
# misprint from a slip in our copy of the text.
#
# - The shear stress of the boundary is printed with $V_P$. Eqs. 1 and 2 follow only with $V_S$.
# - Below the critical angle, the printed $\sin\theta$ has a negative number under its root.
# - Several coefficients of eq. 5 are wrong as they stand.
# - Eq. 7 is printed in Bessel functions, with one $J_1$ where $N_1$ belongs, and it holds only for a
#   Poisson's ratio of 0.25. Our form holds for any ratio.
# - The second model of the site is first called SI, where SII is meant.
# - The factor of eq. 9 has the unit $\sqrt{\mathrm m}$, so it holds only with lengths in metres.
#
# **The elements.** The paper needs an element that bends well, and takes Cook's hybrid one. We use triangles
# with six nodes, which hold a linear bending strain exactly, and curved beams for the lining. Like the paper,
# we lump the mass at the nodes.
#
# **The cavity.** The places of the five points are our assumption, and our mesh is not the paper's. The
# speeds of the crests agree to about 1 %. Our half sine falls faster than the printed power of 0.5, which is
# the law far from the source; these points are still near it.

# %%
comparison_table(paper.cavity_checks())

# %% [markdown]
# The cavity's boundary is curved, so I and II are not quite opposite, and a trace of the first echo survives.
# The wall of the cavity doubles that trace. For Fig. 12 we therefore read the last cycle before any echo
# could return from the cavity. A reading late in the window is further from eq. 7, and a light spring on
# boundary II, which is our addition, cures most of that:

# %%
paper.steady_table()

# %% [markdown]
# **The falling weight.** The shape of its pulse is only in a figure. A half sine gives the printed peak to
# within 1 %, and a triangle does not, so we use the half sine.

# %%
comparison_table(paper.weight_checks())

# %% [markdown]
# **The site.** The text gives the layers and the cover, but not the shape of the tunnel. We assume a circle
# of 8 m, lined with 0.5 m of concrete except at its floor, and boundaries 22 m from the axis. The paper found
# the wave of SI stretched in time by half against the measured one, which SII matched. On our tunnel the wave
# of SI arrives later, but its swings last no longer. So we do not reproduce that stretch:

# %%
comparison_table(paper.stretch_check())
