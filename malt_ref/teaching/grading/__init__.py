"""Grade solutions to the assignments, and write the marks and the feedback.

submission.py chooses which of a student's files to grade. grader.py runs the test cases on it, and
results.py holds the outcome. whole_class.py grades a class. gradescope.py builds an autograder.
"""
