"""Tamura et al.: ground vibration from a tunnel."""
