"""What every chapter is written with."""
