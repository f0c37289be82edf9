"""What every part uses: checks of arguments, results and their warnings, and words and numbers as text."""
