"""A Geschichte as a printed book: `manuscript` gathers the content, `typeset` makes the PDF."""
