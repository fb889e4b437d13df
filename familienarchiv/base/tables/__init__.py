"""Spreadsheets as people save them, read into rows of text. Only `command` knows Django."""
