"""What every figure is drawn with, and every chapter is written with. No figure touches pyplot."""
