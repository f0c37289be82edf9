"""The reader of tables, under the name by which programs already import it."""

from tunnelkit.files.logs.tables import read_table as read_layer_table

__all__ = ["read_layer_table"]
