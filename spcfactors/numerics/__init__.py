"""The engine: arrays in, arrays out, each result with its error. It knows nothing of tables or options."""
