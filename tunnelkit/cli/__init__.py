"""The command line."""

from tunnelkit.cli.commands import app, main

__all__ = ["app", "main"]
