"""From findings to changed files. Only what is sure is changed."""
