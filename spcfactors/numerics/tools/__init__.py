"""Error arithmetic at both precisions, quadrature, roots and interpolation: nothing statistical."""
