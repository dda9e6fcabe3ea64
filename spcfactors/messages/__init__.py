"""How any part speaks to the user: a refusal in `errors`, a remark in `notes`, or `progress`."""
