"""Synthetic records, and the layouts in which they come."""

from pathlib import Path

import numpy as np

from tunnelkit.files.records import parse_record

STEP = 0.01


def shaking(seed=0, peak=300.0, samples=400):
    """In Gal, to three decimals. It starts and ends at rest, and has no mean."""
    time = np.linspace(0, 1, samples)
    cycles, phases = np.random.default_rng(seed).uniform((4, 0), (30, 2 * np.pi), (12, 2)).T
    velocity = np.sin(np.pi * time) ** 3 * np.sin(2 * np.pi * np.outer(time, cycles) + phases).sum(axis=1)
    values = np.gradient(velocity)
    return (peak * values / np.abs(values).max()).round(3) + 0.0


NORTH, EAST, UP = shaking(1, 240), shaking(2), shaking(3, 90)
TIME = STEP * np.arange(len(EAST))


def parse(text, **options):
    return parse_record(text, Path("wave.dat"), **options)


def columns(*values, form=".3f", separator=","):
    return "".join(separator.join(f"{x:{form}}" for x in row) + "\n" for row in zip(*values, strict=True))


def across(values, form="10.3f", width=8):
    cells = [f"{value:{form}}" for value in values]
    return "".join("".join(cells[start : start + width]) + "\n" for start in range(0, len(cells), width))


def pairs(time, values):
    return np.column_stack([time, values]).ravel()


def nied_csv(names=("N-S", "E-W", "U-D"), waves=(NORTH, EAST, UP)):
    offsets, heading = 7.5 * np.arange(len(names)) - 18, ",".join(f"{name}(gal)" for name in names)
    header = ["K-NET CSV", "Event", "OriginTime,Latitude", "2031/02/03 04:05:06,35.0", "Record"]
    header += ["SamplingFrequency(Hz)", "100", "DurationTime(s)", "4", "Offset", heading]
    header += [",".join(f"{x:.2f}" for x in offsets), f"Time,RelativeTime(s),{heading}"]
    rows = columns(TIME, *(wave + x for wave, x in zip(waves, offsets, strict=True))).splitlines()
    return "".join(f"#{line}\n" for line in header) + "".join(
        f"2031/02/03 04:05:{time:05.2f},{row}\n" for time, row in zip(TIME, rows, strict=True)
    )


def esm(**changes):
    header = {"EVENT_NAME": "SYNTHETIC", "SENSOR_DEPTH_M": "", "SAMPLING_INTERVAL_S": "0.010000"}
    header |= {"NDATA": len(EAST), "STREAM": "HNE", "UNITS": "cm/s^2", "FULL_SCALE_G": 2}
    header |= {"PGA_CM/S^2": -300, "DATA_TYPE": "ACCELERATION", "USER5": ""} | changes
    return "".join(f"{key}: {value}\n" for key, value in header.items()) + columns(EAST)


def taiwan():
    return (
        "#Earthquake Information\n#Origin Time(GMT+08): 2031/02/03-04:05:06\n\n#Station Information\n"
        "#RecordLength(sec): 4\n#SampleRate(Hz): 100\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
        f"#AmplitudeMAX. E: {EAST.max():8.3f}~ {EAST.min():8.3f}\n"
        "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3 \n"
    ) + columns(TIME, UP, NORTH, EAST, form="10.3f", separator="")


def peer(station):
    header = f"PEER NGA\nSynthetic, 2/3/2031, {station}\nACCELERATION TIME SERIES IN UNITS OF G\n"
    return f"{header}NPTS= 400, DT= .0100 SEC\n" + across(EAST / 980.665, "15.7E", 5)
