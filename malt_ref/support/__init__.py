"""Errors, files, limits, processes and progress: nothing here is about language."""
