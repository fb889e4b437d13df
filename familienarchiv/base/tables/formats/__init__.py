"""Readers of xlsx, xls and ods that give each cell as the spreadsheet shows it.

Libraries that return values lose what matters here: a number's format, a date before 1900, a comment.
"""
