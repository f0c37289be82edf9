"""A folder for each paper: its printed values beside ours, its figures and its widgets."""
