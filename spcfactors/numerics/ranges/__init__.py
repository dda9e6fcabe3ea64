"""The range of one continuous sample, and its relatives. Start with `normal_range`."""
