"""How any part speaks to the user: a refusal, a note, or progress."""
