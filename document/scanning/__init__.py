"""Reads scan files. No Django; whatever decodes an upload runs in a child process (`isolated`)."""
