"""Which files an audit reads."""
