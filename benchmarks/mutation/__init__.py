"""Change one operator or number of an engine at a time, and see whether a test fails.

Only tests that need no database are run, so the whole suite catches at least as many. A change
that can't alter any result counts as a survivor, and a timeout doesn't count as caught. The work
is done in a scratch copy of the checkout, on one core, and needs Linux.
"""
