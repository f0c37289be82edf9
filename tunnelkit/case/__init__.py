"""What the analyses share: loading a case, its quantities and faults; the ground, the tunnel, the motions."""
