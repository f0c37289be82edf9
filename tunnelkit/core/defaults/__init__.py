"""The defaults that a table of the case shares with a solver that is loaded late.

Every table is read before any analysis runs, so a table cannot take these from the solver itself.
"""
