"""The one reader of users' files: bytes to a sequence of tables, and cells to numbers."""
