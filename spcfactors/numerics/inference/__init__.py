"""Critical values, power, tolerance factors and confidence limits for a normal sample. Each module stands alone."""
