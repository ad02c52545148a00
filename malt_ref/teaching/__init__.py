"""Tools for students and teachers: the debugger, the move checker, assignments and worksheets."""
