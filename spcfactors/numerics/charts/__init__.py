"""Control limits and operating characteristics. Start with `limits`, which has the formulas of the classic factors."""
