"""Exams: worksheets that give each student equal work, and that are recorded in an exam file.

An exam is made once. pool.py lists the sentences that may be used, making.py chooses among them,
and students.py gives each student a sheet. exam.py defines the result, and storage.py saves it.

Everything else is made from the saved file, so a change in the class cannot change anyone's sheet.
pages.py writes the sheets and keys, answers.py reads the students' answers, and marking.py marks
them.
"""
