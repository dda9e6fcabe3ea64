"""Every named thing is one entry here. Nothing in this package imports NumPy, so --help can read it all."""
