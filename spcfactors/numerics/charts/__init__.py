"""Control limits and operating characteristics."""
