"""Golf for any machine: what a hole is, which cases it has, and how a program is judged.

A machine subclasses `judge.Judge`. To the judge, a case is a list of values in and a list of values out.
"""
