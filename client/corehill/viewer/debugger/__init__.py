"""The debugger, for any machine that gives a `Solo`."""
