"""How a borehole log becomes the ground of a case, and where each value comes from."""
