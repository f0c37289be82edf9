"""Soil that softens, yields and consolidates, in plane strain.

Tension is positive. A stress is held as (σxx + σyy)/2, (σxx − σyy)/2, τxy and σzz, which are Mohr's circle
and the stress across the plane. The strains that work on the first three are εxx + εyy, εxx − εyy and γxy.
"""
