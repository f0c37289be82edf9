"""What every figure is drawn with. Each returns a matplotlib figure, and none touches pyplot."""
