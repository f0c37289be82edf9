"""Shiba & Okamoto (1991): seismic forces in a shield tunnel's ring."""
