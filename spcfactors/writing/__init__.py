"""Where output goes: standard streams, and files that are written whole or not at all."""
