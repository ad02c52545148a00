"""Run a student's code, and turn whatever it does into a reply for the grader.

source.py and cells.py read the student's file. solution.py runs it and calls its functions. That
happens in a separate process (student.py and worker.py), or in the lab's own (in_process.py).

This protects the grader from accidents. It is not a sandbox: the code has the user's permissions.
"""
