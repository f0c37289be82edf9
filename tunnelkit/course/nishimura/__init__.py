"""Nishimura et al.: the support that a shallow tunnel needs."""
