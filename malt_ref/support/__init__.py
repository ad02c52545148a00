"""General helpers for errors, files, limits, processes and progress. None is about parsing."""
