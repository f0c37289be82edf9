"""Studies of many variants of a case. They read only its findings, so they serve every analysis."""

from tunnelkit.studies.sensitivity import study_sensitivity
from tunnelkit.studies.sizing import size_segment

__all__ = ["size_segment", "study_sensitivity"]
