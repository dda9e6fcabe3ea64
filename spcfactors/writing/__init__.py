"""Where output goes: the standard `streams`, and `destinations` that are written whole or not at all."""
