"""The seismic guideline's chapter 3: ground motion and liquefaction."""
