"""Miyakawa et al.: ground movement from driving a shield."""
