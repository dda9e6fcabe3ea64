"""What may be asked for: exact decimals, lists of them, their domains, and the limit on time. Start with `domains`."""
