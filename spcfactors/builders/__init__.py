"""One module to a command: parameters in, a Plan out."""
