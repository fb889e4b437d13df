"""Reads a table as release 0.1.0 did, faults included. Never improve it.

That release remembered each row by what it had made of it. Only the same reading knows those rows again.
"""
