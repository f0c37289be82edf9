"""The lesson on ground movement in real soil."""
