"""The high-precision path, on Arb. It is imported only when doubles leave a digit in doubt."""
