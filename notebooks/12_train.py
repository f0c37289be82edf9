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
# Lesson 8 needed a line load that nobody knows. This lesson starts from the train, and follows its vibration
# through the track, the tunnel and the ground to a room. The tunnel and its ground are invented.
#
# **Aims.** You will learn where a train's force comes from, why the ground is solved for waves along the
# tunnel, what a floating slab helps and harms, and how far to trust the answer.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
speed = 22.2  # m/s, which is 80 km/h

# %%
import numpy as np

from tunnelkit import vibration
from tunnelkit.analyses.train import figures as plots
from tunnelkit.course.train import site, widgets
from tunnelkit.reporting import check_parameters
from tunnelkit.vibration.track import WAVENUMBERS as GRID

check_parameters(globals())

# %% [markdown]
# ## 1. The force at a wheel
#
# The train's weight moves too slowly to send out waves. They come from roughness. A ripple of wavelength
# $\lambda$ and height $r$, crossed at a speed $V$, pushes wheel and rail apart at the frequency
# $f = V/\lambda$. Each gives way by its *receptance* $\alpha$, which is its movement under a unit force. So
# the force between them is $F = r/(\alpha_w + \alpha_r)$.
#
# The wheelset is nearly a free mass $m_w$, so $\alpha_w = -1/m_w\omega^2$, with $\omega = 2\pi f$. The rails
# are a beam of stiffness $EI$ and mass $m$ on pads of stiffness $s$, the last two for each metre:
#
# $$\alpha_r = \frac{1}{8EI\beta^3}, \qquad \beta = \left(\frac{s - m\omega^2}{4EI}\right)^{1/4}$$

# %%
stiffness, mass = 2 * 6380, 2 * 0.0602  # both rails, in kN·m² and t/m
pads = 2 * 40_000 / 0.6 * (1 + 0.15j)  # in kN/m for each metre; the imaginary part is their damping
frequency = np.arange(10.0, 150)
omega = 2 * np.pi * frequency
rail = 1 / (8 * stiffness * ((pads - mass * omega**2) / (4 * stiffness)) ** 0.75)
wheel = -1 / (1.5 * omega**2)
print(f"The force for each µm of roughness is greatest at {frequency[abs(rail + wheel).argmin()]:.0f} Hz.")
library = vibration.Track().respond(60)[0]
print(f"At 60 Hz the rails give {1e6 * rail[50]:.2f} nm/N by hand, and {1e6 * library:.2f} by the library.")

# %% [markdown]
# The two receptances have opposite signs, and at that frequency they nearly cancel: the wheelset bounces on
# the pads. Most metros are loudest there ([source](../tunnelkit/vibration/track.py)).
#
# ## 2. Waves along the tunnel
#
# The section is the same all along the tunnel. So a load that goes as $\cos ky$ along it, with a wavenumber
# $k$, gives a movement $H(k)\cos ky$, and $H(k)$ is found on the cross-section alone. That is called two and
# a half dimensions. Lesson 8's line load is the one case $k = 0$. A force at one point holds every $k$
# equally, and the track passes a share $T(k)$ of each to the invert.
#
# The axles of a long train, one in every $a$ metres, are not in phase, so their energies add. By Parseval's
# theorem, the sum along the tunnel is an integral over $k$, and the mean square of the velocity is
#
# $$v^2 = \frac{\omega^2|F|^2}{\pi a}\int_0^\infty |T(k)\,H(k)|^2\,dk$$
#
# Here $H$ comes from *Pipe-in-Pipe*: the exact solution for a tube in endless ground, whose waves are then
# sent through the layers to the surface ([source](../tunnelkit/vibration/pipe_in_pipe.py)). We work the band
# of 63 Hz at its two frequencies. The invert gives way a little under the track.

# %%
ground, train = site.solved(), vibration.Train(speed=speed)
squares = []
for half in ground.pipe_in_pipe[12]:
    receptance, passed = train.track.respond(half.frequency, np.interp(GRID, half.wavenumber, half.invert))
    force, share = train.force(half.frequency, receptance), np.interp(half.wavenumber, GRID, passed)
    integral = abs(share * half.receivers[0]) ** 2 @ half.weights
    squares.append((2 * np.pi * half.frequency * force) ** 2 / (np.pi * 5) * integral)
found = vibration.analyse_train(ground, train)
by_hand, library = 10 * np.log10(np.mean(squares) / 1e-18), found.receivers[0].band_velocity_level[12]
print(f"By hand {by_hand:.0f} dB re 1 nm/s, and by the library {library:.0f} dB.")

# %% [markdown]
# The library also solves the track at three times as many frequencies, since its resonance is sharp.
#
# ## 3. A floating slab
#
# A slab on springs passes little force above its own frequency, and more than it gets near that frequency.

# %%
plots.plot_tracks(found)

# %% [markdown]
# Notice the shaded bands, where the slab is the worse. People *feel* the low bands, and *hear* the high ones
# as a rumble from the walls. So a slab is a sure cure for noise, and a less sure one for vibration. Predict
# what a softer pad does to the peak, and then try it.

# %%
widgets.design()

# %% [markdown]
# ## 4. Water in the ground
#
# Saturated soil carries P waves at about 1500 m/s, whatever its grains do. Poisson's ratio from a drained
# test gives a far slower wave, and another answer.

# %%
wet = vibration.analyse_train(site.solved(vp=1500), train).receivers[0]
print(
    f"Dry {found.receivers[0].vdb:.0f} VdB, and saturated {wet.vdb:.0f}. FTA's curve has {wet.fta_vdb:.0f}."
)

# %% [markdown]
# ## 5. How far to trust it
#
# Pipe-in-Pipe ignores the waves that return from the surface to the tunnel. Finite elements do not, but they
# are slower. A design takes them up to 80 Hz; here are the first bands by both.

# %%
both = vibration.solve_ground(site.section(), site.PIPE, [(10, 0)], highest_frequency=20)
plots.plot_spectra(vibration.analyse_train(both, train))

# %% [markdown]
# Notice that the two models agree closely. The inputs are far less certain than that: the roughness alone can
# move a level by 10 dB, and we have compared neither model with a measured train. Differences between two
# designs are much surer than a level. In a case file all of this is `[train]`, and `metro.toml` has one.
#
# ## Exercises

# %% [markdown]
# **1.** At 80 km/h, which wavelength of roughness makes the peak near 60 Hz? Is it worth grinding out ripples
# of 50 mm for the sake of the neighbours?
#
# <details><summary>Worked answer</summary>
#
# The first, in m, is far longer. Ripples of 50 mm sound at the second value, in Hz, which the ground absorbs.
#
# ```pycon
# >>> round(80 / 3.6 / 60, 2), round(80 / 3.6 / 0.05)
# (0.37, 444)
# ```
#
# </details>

# %% [markdown]
# **2.** The pads are made four times softer. Where does the wheelset's resonance go? Change the first worked
# cell to check.
#
# <details><summary>Worked answer</summary>
#
# The rail's stiffness goes as $s^{3/4}$, and the frequency as the root of that. So it falls only by this
# factor, and not by half:
#
# ```pycon
# >>> round(0.25 ** (3 / 8), 2)
# 0.59
# ```
#
# </details>

# %% [markdown]
# **3.** Homes above have a limit of 72 VdB and 35 dBA. Would you accept a prediction of 68 VdB?
#
# <details><summary>Worked answer</summary>
#
# Not on its own. Its margin is less than the error of about 10 dB, which is this factor on the velocity. The
# report calls it *in doubt*. Measure beside a like line, and give that spectrum as `[train.measured]`.
#
# ```pycon
# >>> round(10 ** (10 / 20), 1)
# 3.2
# ```
#
# </details>
