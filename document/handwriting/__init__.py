"""Reads handwritten pages. Of its modules, the web process may import only `files` and `results`."""
