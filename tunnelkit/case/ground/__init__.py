"""The ground of a case: its tables, and how a borehole log becomes layers."""
