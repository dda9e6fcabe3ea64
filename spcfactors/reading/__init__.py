"""The one reader of users' files: bytes to lines of cells, and cells to numbers."""
