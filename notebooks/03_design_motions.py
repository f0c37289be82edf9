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
# # Design motions: spectra and records
#
# The first of four lessons on chapter 3 of a Japanese seismic guideline for shield tunnels and shafts,
# 地震動および地盤条件. This one covers its section 3.2. Equations and figures carry the guideline's numbers;
# the words are ours.
#
# **Aims.** You will learn what a response spectrum says about a motion, how to compute one exactly, and how
# to go back from a spectrum to a record. You need the damped oscillator.

# %% tags=["parameters"]
# The worked example. The text describes these values; change them and run again.
seed = 1  # of the synthetic record
duration = 20.0  # s

# %%
from tunnelkit import seismic
from tunnelkit.course.guideline import ground_figures as plots
from tunnelkit.course.guideline import widgets
from tunnelkit.course.guideline.teaching_site import teaching_ground
from tunnelkit.reporting import check_parameters

check_parameters(globals())

# %% [markdown]
# ## Two levels of earthquake
#
# *Level 1* is likely to happen during the tunnel's life, and should leave it undamaged. *Level 2* is the
# strongest that the site can have, and may damage it. The guideline wants Level 2 worked out for the site
# from its own faults. For Level 1 it points to the spectra of the Japan Road Association's bridge code, which
# also has two standard Level 2 spectra: type I for a great offshore earthquake, and type II for a fault
# close by.
#
# Each is a motion of the ground *surface*, $S = c_z\,c_D\,S_0(T)$. The zone factor $c_z$ is 1.0, 0.85 or 0.7,
# and $c_D = 1.5/(40h + 1) + 0.5$ changes the damping $h$ from 5 %. **Fig. 3.2-1** is the left panel. The
# values come from secondary sources, and were not compared with the printed code.

# %%
plots.plot_standard_spectra()

# %% [markdown]
# Softer ground (type III) keeps its plateau to longer periods. It amplifies Level 1, but at Level 2 its
# plateau is the *lowest*: soil that yields cannot pass on high accelerations.

# %%
widgets.standard_spectra()

# %% [markdown]
# The ground type follows from $T_G = 4\sum H/V_s$: I below 0.2 s, II below 0.6 s, and III otherwise. These
# lessons use a made-up site, 12 m of sand at 170 m/s on 18 m of clay at 230 m/s:

# %%
site = teaching_ground()
round(seismic.characteristic_period(ground=site), 3), seismic.ground_type(ground=site)

# %% [markdown]
# The lessons keep to this type, so that the spectrum stays the same when a slider changes the ground.
#
# ## From a record to its spectrum
#
# Stand an oscillator of period $T$ and damping $h$ on the moving ground:
#
# $$\ddot u + 2h\omega\dot u + \omega^2u = -a(t), \qquad \omega = 2\pi/T$$
#
# The peak of its absolute acceleration, $\ddot u + a$, is one point of the spectrum.

# %%
plots.plot_oscillator()

# %% [markdown]
# The oscillator picks out its own period and ignores the rest. A very stiff one just rides the ground, so the
# spectrum starts from the record's peak.

# %%
widgets.oscillator()

# %% [markdown]
# No time-stepping error is needed here. With $\lambda = \omega(-h + i\sqrt{1-h^2})$, the variable
# $q = \dot u - \bar\lambda u$ obeys $\dot q = \lambda q - a$. If $a$ is a straight line between samples, one
# step integrates exactly; with $z = \lambda\Delta t$,
#
# $$q_{n+1} = e^zq_n - \Delta t\left[\frac{e^z-1}{z}a_n + \frac{e^z-1-z}{z^2}(a_{n+1}-a_n)\right]$$
#
# One trap remains. If $T$ is only a few steps long, the peak falls *between* samples, so tunnelkit looks
# there too. Take a sudden, constant acceleration of 1 m/s², sampled only every 0.02 s. An undamped oscillator
# overshoots to exactly 2. With $T$ = 0.02 s it is back at zero on every sample, and still we find its peak:

# %%
step = seismic.Record(acceleration=[1.0] * 51, time_step=0.02)
seismic.response_spectrum(record=step, period=[0.02, 0.05, 0.5], damping=0).acceleration.round(3).tolist()

# %% [markdown]
# To use a real record, `tunnelkit.files.read_record(path)` reads K-NET, KiK-net, JMA, PEER and plain columns,
# and `tunnelkit inspect FILE` shows what it understood.
#
# ## From a spectrum to a record
#
# A spectrum has no phases, so many records share it. To make one, shape random noise with an envelope,
# compute its spectrum, scale each frequency by what is missing, and repeat. The result is *synthetic*: it is
# no earthquake, and only its spectrum means anything.

# %%
plots.plot_synthetic(seed, duration)

# %% [markdown]
# It is matched from 0.1 to 4 s. Change the seed and press Run: the spectrum stays and the record does not. A
# nonlinear analysis will tell such records apart, so a design should use several.

# %%
widgets.synthetic()

# %% [markdown]
# ## Not reproduced
#
# Figs. 3.2-2 and 3.2-3 show the zones and spectra of Osaka, whose values are not in the text. Such a spectrum
# goes into a case as a table or a file.

# %% [markdown]
# ## Exercises

# %% [markdown]
# **1.** Classify a site with 5 m at 120 m/s over 20 m at 160 m/s.
#
# <details><summary>Worked answer</summary>
#
# $T_G$ is above 0.6 s, so the ground is of type III.
#
# ```pycon
# >>> round(4 * (5 / 120 + 20 / 160), 3)
# 0.667
# >>> from tunnelkit.ground import Ground, Layer
# >>> layers = [Layer(thickness=5, vs=120), Layer(thickness=20, vs=160)]
# >>> seismic.ground_type(ground=Ground(layers=layers))
# 'III'
# ```
#
# </details>

# %% [markdown]
# **2.** The Level 1 plateau on type II ground is 2.5 m/s². What is it at 20 % damping, in a zone with $c_z$ =
# 0.85?
#
# <details><summary>Worked answer</summary>
#
# Multiply by $c_z$ and $c_D$. Four times the damping takes off only a third.
#
# ```pycon
# >>> round(2.5 * 0.85 * (1.5 / (40 * 0.2 + 1) + 0.5), 3)
# 1.417
# >>> damped = seismic.JraSpectrum(level="1", ground_type="II", zone_factor=0.85, damping=0.2)
# >>> print(f"{damped(0.5):.3f}")
# 1.417
# ```
#
# </details>

# %% [markdown]
# **3.** The ground moves as a long, steady sine of 1 m/s² and period 0.5 s. What is its 5 % spectrum at that
# period?
#
# <details><summary>Worked answer</summary>
#
# At resonance the absolute acceleration is amplified by $\sqrt{1 + 4h^2}/2h$. Real earthquakes reach only 2
# to 3, as they hold no period for long.
#
# ```pycon
# >>> import numpy as np
# >>> round((1 + 4 * 0.05**2) ** 0.5 / (2 * 0.05), 1)
# 10.0
# >>> sine = seismic.Record(acceleration=np.sin(2 * np.pi * np.arange(8000) / 100), time_step=0.005)
# >>> seismic.response_spectrum(record=sine, period=[0.5]).acceleration.round(1).tolist()
# [10.0]
# ```
#
# </details>
