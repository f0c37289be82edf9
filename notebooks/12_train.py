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
# # Vibration from a train
#
# [Lesson 8](08_ground_vibration.ipynb) needed a line load that nobody knows. This lesson starts from the
# train, and follows its vibration through the track, the tunnel and the ground to a room. It follows no
# single paper; its model of the ground is after Hussein, Gupta, Hunt and others. The site is invented.
#
# **Aims.** You will learn where a train's force comes from, why the ground is solved for waves along the
# tunnel, what a floating slab helps and harms, and how far to trust the answer. You need the bending of
# beams, complex amplitudes, and the idea of a Fourier integral.

# %% tags=["parameters"]
# The worked examples. The text describes these values; change them and run again.
speed = 22.2  # m/s, which is 80 km/h
pad_stiffness = 40_000.0  # kN/m, of one pad under one rail

# %%
import numpy as np

from tunnelkit import vibration
from tunnelkit.analyses.train import figures as plots
from tunnelkit.course.train import site, widgets
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## The problem
#
# A metro will run in a tunnel of 6 m diameter, 15 m deep, past homes that stand 10 m to one side. The people
# there may *feel* the floor shake, up to about 80 Hz, and *hear* a rumble from the walls, up to about 250 Hz.
# The designer must choose a form of track before the line exists to be measured.
#
# We need three links: the force at a wheel, the share of it that the track passes to the tunnel's floor (the
# *invert*), and the movement of the surface under that force. All three are linear, so we can take one
# frequency $f$ (Hz) at a time. Everything then varies as $e^{i\omega t}$, with $\omega = 2\pi f$, and an
# acceleration is $-\omega^2$ times the displacement.
#
# ## The force at a wheel
#
# The train's weight moves too slowly to send out waves. They come from the roughness of the rail and the
# wheel. A ripple of wavelength $\lambda$ (m), crossed at the speed $V$ (m/s), repeats at the frequency
# $f = V/\lambda$. Its height $r$ (m) has to fit between the wheel and the rail, so it pushes them apart with
# some force $F$ (kN). Each gives way by its *receptance* $\alpha$ (m/kN), which is its movement under a unit
# force. The two movements must add up to the height of the ripple:
#
# $$\alpha_wF + \alpha_rF = r, \qquad F = \frac{r}{\alpha_w + \alpha_r}$$
#
# **The wheel.** An axle with its two wheels is nearly a free mass $m_w$ (t). Newton's law,
# $F = -m_w\omega^2x$ for a movement $x$, makes its receptance $-1/m_w\omega^2$. Two small terms refine that.
# Above the axle, a spring $k_p$ (kN/m) with a dashpot $c_p$ (kN·s/m) carries a mass $m_b$ (t) of the bogie.
# Below it, the steel of the contact is a stiff spring $k_H$ (kN/m). Parts that carry the same force add their
# receptances, and parts that share the same movement add their stiffnesses, so
#
# $$\frac{1}{k_b} = \frac{1}{k_p + i\omega c_p} - \frac{1}{m_b\omega^2}, \qquad
# \alpha_w = \frac{1}{k_b - m_w\omega^2} + \frac{1}{k_H}$$
#
# **The rails.** Both together are one beam, of bending stiffness $EI$ (kN·m²) and mass $m$ (t/m). Their pads
# are spread into a bed of stiffness $s$ (kN/m for each metre), and an imaginary part of $s$ stands for their
# damping. Let $y$ (m) run along the tunnel. Under a load $q$ (kN/m), the deflection $w$ (m) balances bending,
# the bed and inertia:
#
# $$EI\frac{d^4w}{dy^4} + sw - m\omega^2w = q$$
#
# Try a wavy load $q = \cos ky$, whose *wavenumber* $k$ (rad/m) is $2\pi$ over its wavelength. Four
# derivatives of a cosine only multiply it by $k^4$, so the deflection is $R(k)\cos ky$, with
#
# $$R(k) = \frac{1}{EIk^4 + s - m\omega^2}$$
#
# By Fourier's theorem, a unit force at $y = 0$ is the sum of all such loads in equal parts,
# $\frac1\pi\int_0^\infty\cos ky\,dk$. The deflection under the force is the same sum of their effects. On a
# rigid invert, the standard integral $\int_0^\infty dk/(k^4 + 4\beta^4) = \pi/8\beta^3$ gives it in closed
# form:
#
# $$\alpha_r = \frac1\pi\int_0^\infty R(k)\,dk = \frac{1}{8EI\beta^3}, \qquad
# \beta = \left(\frac{s - m\omega^2}{4EI}\right)^{1/4}$$
#
# ## Work it: the wheel on its rails
#
# The values are those of a typical metro, with a pad under each rail every 0.6 m. The library's
# [track](../tunnelkit/vibration/track.py) does the integral numerically.

# %% tags=["worked"]
bending, rail_mass = 2 * 6380, 2 * 0.0602  # both rails, in kN·m² and t/m
bed = 2 * pad_stiffness / 0.6 * (1 + 0.15j)
frequency = np.arange(10.0, 151)
omega = 2 * np.pi * frequency
beta = ((bed - rail_mass * omega**2) / (4 * bending)) ** 0.25
rail = 1 / (8 * bending * beta**3)

bogie = 1 / (1 / (1500 + 20j * omega) - 1 / (1.25 * omega**2))  # kp, cp and mb
wheel = 1 / (bogie - 1.5 * omega**2) + 1 / 2.4e6  # mw and kH
force = 1e-6 / np.abs(wheel + rail)  # in kN, for 1 µm of roughness
peak = force.argmax()

train = vibration.Train(speed=speed, track=vibration.Track(pad_stiffness=pad_stiffness))
library = 1e-6 / abs(train.vehicle.receptance(frequency[peak]) + train.track.respond(frequency[peak])[0])
print(f"The force is greatest at {frequency[peak]:.0f} Hz.")
print(f"There the rails give {1e6 * rail[peak].real:.1f} µm/kN, and the wheel {1e6 * wheel[peak].real:.1f}.")
print(f"1 µm of roughness makes {force[peak]:.3f} kN by hand, and {library:.3f} kN by the library.")
assert np.isclose(force[peak], library, rtol=0.01)

# %% [markdown]
# The rails act as a spring and the wheel as a mass, so their receptances have opposite signs. At the peak
# they cancel, and only damping limits the force. This resonance is the axle bouncing on the pads.
#
# Real roughness is random. It is quoted as a root mean square in each *band*, a third of an octave wide, and
# it is much greater at long wavelengths than at short ones. The library's default is the rail of an average
# network ([source](../tunnelkit/vibration/roughness.py)). Putting that for $r$ gives the root mean square of
# $F$ in the band.
#
# ## Waves along the tunnel
#
# The wavy load is also the key to the ground. The section is the same all along the tunnel, so a load of
# $\cos ky$ on the invert moves every point as $\cos ky$ too. Only the amplitudes are unknown, and they can be
# found on the cross-section alone. This is called a model in *two and a half dimensions*. The line load of
# lesson 8 is the one case $k = 0$.
#
# We need two such amplitudes, each in m for 1 kN/m: $H_0(k)$ at the invert, and $H(k)$ at the homes. Here
# they come from *Pipe-in-Pipe*. That is the exact solution for a tube in endless ground, whose waves are then
# sent through the layers to the surface ([source](../tunnelkit/vibration/pipe_in_pipe.py)).
#
# **Through the track.** The pads and the invert carry the same force, so their receptances add, and the rails
# really lie on a softer bed $s_e$. Use it in place of $s$ in $R(k)$. The force in that bed is its stiffness
# times the deflection, so the share of the load that reaches the invert is $T$:
#
# $$\frac{1}{s_e} = \frac1s + H_0(k), \qquad T(k) = s_eR(k)$$
#
# **One axle.** Add up the wavy loads again. An axle that is a distance $y$ along the tunnel moves the homes
# by
#
# $$u(y) = \frac F\pi\int_0^\infty T(k)H(k)\cos ky\,dk$$
#
# **The whole train** has an axle in every $d$ metres. Each rolls on its own piece of rail, so we take their
# phases as unrelated, and then it is their squares that add. For a long train the sum over the axles is
# $\frac1d\int|u|^2dy$, from one end of the tunnel to the other. Parseval's theorem says that a sum of squares
# over $y$ equals the sum of squares over $k$, which here is $\frac{|F|^2}{\pi}\int_0^\infty|TH|^2dk$. A
# velocity is $\omega$ times a displacement, so the mean square of the velocity (m²/s²) is
#
# $$v^2 = \frac{\omega^2|F|^2}{\pi d}\int_0^\infty |T(k)\,H(k)|^2\,dk$$
#
# Its level in decibels is $10\log_{10}(v^2/v_0^2)$, where the reference $v_0$ is 1 nm/s.
#
# ## Work it: one band at the surface
#
# We work the band of 63 Hz, with $d$ = 5 m. The ground has been solved in the middle of each half of the
# band. The track's resonance is sharp, so we take it at three frequencies in each half, as the library's
# [train](../tunnelkit/vibration/train.py) does.

# %% tags=["worked"]
ground, band = site.solved(), 12  # the bands are counted from 0 at 4 Hz
k = np.append(0, np.geomspace(0.001, 60, 3000))
squares = []
for half in ground.pipe_in_pipe[band]:
    invert = np.interp(k, half.wavenumber, half.invert)  # H₀
    surface = np.interp(k, half.wavenumber, np.abs(half.receivers[0]) ** 2, right=0)  # |H|²
    for f in half.frequency * 10 ** (np.array([-1, 0, 1]) / 60):
        softer_bed = 1 / (1 / bed + invert)
        deflection = 1 / (bending * k**4 + softer_bed - rail_mass * (2 * np.pi * f) ** 2)  # R
        roughness = 1e-6 * 10 ** (train.roughness.level(speed / f) / 20)  # from dB re 1 µm to m
        axle_force = roughness / abs(train.vehicle.receptance(f) + np.trapezoid(deflection, k) / np.pi)
        integral = np.trapezoid(np.abs(softer_bed * deflection) ** 2 * surface, k)
        squares.append((2 * np.pi * f * axle_force) ** 2 / (np.pi * 5) * integral)

level = 10 * np.log10(np.mean(squares) / 1e-9**2)
found = vibration.analyse_train(ground, train)
library = found.receivers[0].band_velocity_level[band]
print(f"The band has {level:.1f} dB re 1 nm/s by hand, and {library:.1f} dB by the library.")
assert np.isclose(level, library, atol=0.2)

# %% [markdown]
# ## Choosing the track
#
# Repeat that for every band, and you have a spectrum. Other forms of track only add a stage between the pads
# and the invert. Sleepers on ballast are a further mass on a spring. A *floating slab* is a second, heavy
# beam on soft springs, with its own $R$ and $T$; ours has a natural frequency of 10 Hz. The *insertion loss*
# of a form is the level with the rails fixed directly to the invert, less the level with that form.

# %%
plots.plot_tracks(found)

# %% [markdown]
# As in lesson 8, the slab passes little force well above its own frequency, and more than it gets near that
# frequency. The shaded bands are those that it makes worse. People feel the low bands and hear the high ones,
# so a slab is a sure cure for noise, and a less sure one for vibration.
#
# Predict what a softer pad does to the peak, and whether a faster train moves it. Then try them. The legend
# weights the spectrum for the body (dB felt) and for the ear (dBA heard).

# %%
widgets.design()

# %% [markdown]
# ## From a spectrum to a verdict
#
# A limit is set on one number. The bands have different frequencies, so their mean squares add, and the
# overall level of bands with the levels $L_j$ is
#
# $$L = 10\log_{10}\sum_j 10^{L_j/10}$$
#
# The United States' Federal Transit Administration (FTA) quotes it in *VdB*, whose reference is 25.4 nm/s. A
# level in VdB is therefore $20\log_{10}25.4$ = 28.1 dB lower than the same level re 1 nm/s. For homes beside
# a busy line, its limits are 72 VdB for vibration and 35 dBA for noise. Indoors, the library takes 5 to 13 dB
# off for the foundation, and adds 6 dB for the resonance of the floor
# ([source](../tunnelkit/vibration/assessment.py)).
#
# One input is easy to get wrong. Saturated soil carries P waves at about 1500 m/s, because its water is so
# hard to compress. Poisson's ratio from a drained test gives a far slower wave, and another answer:

# %%
dry, wet = found.receivers[0], vibration.analyse_train(site.solved(vp=1500), train).receivers[0]
print(f"The surface has {dry.vdb:.0f} VdB over dry ground, and {wet.vdb:.0f} VdB over saturated ground.")
print(f"FTA's general curve for this distance and speed has {wet.fta_vdb:.0f} VdB.")

# %% [markdown]
# FTA's curve lies at the upper end of the range of real lines, while our train has smooth wheels. Worn wheels
# would add 10 dB. In a [case file](../docs/case-file.md) all of this is the table `[train]`, and the example
# `metro.toml` has one.
#
# ## Exercises

# %% [markdown]
# **1. Decide.** At 80 km/h, which wavelength of roughness drives the resonance near 60 Hz? The operator
# offers to grind out ripples that are 50 mm long. Will that help the neighbours?
#
# <details><summary>Worked answer</summary>
#
# By $f = V/\lambda$, the resonance is driven by a wavelength of 0.37 m. Ripples of 50 mm sound at 444 Hz,
# beyond the right end of our spectrum, which has already fallen steeply by 250 Hz. The grinding must reach
# the longer waves if it is to help.
#
# ```pycon
# >>> round(80 / 3.6 / 60, 2), round(80 / 3.6 / 0.05)
# (0.37, 444)
# ```
#
# </details>

# %% [markdown]
# **2. Predict, then change the first worked cell.** The pads are made four times softer. By what factor does
# the frequency of the resonance fall?
#
# <details><summary>Worked answer</summary>
#
# Softer pads spread the load over more of their neighbours. The stiffness of the rails is $8EI\beta^3$, so it
# goes only as $s^{3/4}$, and the frequency goes as the square root of that. It falls by this factor, and not
# by half:
#
# ```pycon
# >>> round(0.25 ** (3 / 8), 2)
# 0.59
# ```
#
# </details>

# %% [markdown]
# **3. Predict, then change the second worked cell.** A new train has twice as many axles in the same length,
# and each is as before. How much does the level rise? How much would it rise if the roughness doubled
# instead? The cell's last line will fail, since the library still has the old train.
#
# <details><summary>Worked answer</summary>
#
# The mean square goes as $|F|^2/d$. Twice the axles double it, which adds 3 dB. Twice the roughness doubles
# $F$, which adds 6 dB.
#
# ```pycon
# >>> print(f"{10 * np.log10(2):.1f} and {10 * np.log10(2**2):.1f}")
# 3.0 and 6.0
# >>> trains = [vibration.Train(speed=22.2, vehicle=vibration.Vehicle(axle_spacing=d)) for d in (5, 2.5)]
# >>> old, new = (vibration.analyse_train(site.solved(), train).receivers[0].vdb for train in trains)
# >>> round(new - old, 1)
# 3.0
# ```
#
# </details>

# %% [markdown]
# **4. Decide.** The homes have a limit of 72 VdB. Would you accept a design whose prediction is 68 VdB, if a
# prediction can be wrong by 10 dB?
#
# <details><summary>Worked answer</summary>
#
# Not on its own. The margin of 4 dB is a factor of 1.6 on the velocity, while the error can be a factor of
# 3.2. The report calls such a result *in doubt*. Measure beside a similar line, and give that spectrum as
# `[train.measured]` to calibrate the model.
#
# ```pycon
# >>> round(10 ** (4 / 20), 1), round(10 ** (10 / 20), 1)
# (1.6, 3.2)
# ```
#
# </details>

# %% [markdown]
# ## Where the method stops
#
# **The ground.** Pipe-in-Pipe ignores the waves that return to the tunnel from the surface and the layers.
# Next to a stiff layer it can miss by 7 dB. Finite elements include those waves, but they are slower, so a
# design takes them up to 80 Hz and Pipe-in-Pipe above that. In our uniform ground the two agree closely. Here
# are the first bands by both:

# %%
both = vibration.solve_ground(site.section(), site.PIPE, [(10, 0)], highest_frequency=20)
plots.plot_spectra(vibration.analyse_train(both, train))

# %% [markdown]
# **The inputs** are far less certain than that. The roughness alone can move a level by 10 dB, and we have
# compared neither model with a measured train. The difference between two designs is much surer than the
# level of either.
#
# **The train** is endless, and its axles shake without travelling. Rail joints, crossings and the moving
# weight are left out, and the pads are a continuous bed.
#
# **The sources.** The table of roughness, the limits and FTA's curve come from other people's transcriptions
# of the standards, and the values of the typical metro are recalled. Check them before you design with them.
# [Methods](../docs/methods.md) lists every rule that the library applies.
