"""The book of a Lesereise with a hundred letters, from the first request to the last byte."""

import time

import pypdfium2

from tests.site.installation import CHECKOUT

LETTERS, BUDGET_SECONDS, PATIENCE_SECONDS = 100, 30, 300


def book(installation, visitor):
    """Takes the archive's first hundred letters. Returns whether the book kept its budget."""
    address = installation.python(f"""
        import sys
        sys.path.append({str(CHECKOUT)!r})
        from tests.benchmark.lesereise import make_lesereise
        print(make_lesereise({LETTERS}).get_absolute_url())
    """)
    began = time.perf_counter()
    visitor.send("GET", f"{address}buch.pdf")
    while b"<progress" in visitor.send("GET", f"{address}buch/"):
        if time.perf_counter() - began > PATIENCE_SECONDS:
            break
        time.sleep(0.5)
    pdf = visitor.send("GET", f"{address}buch.pdf")
    seconds = time.perf_counter() - began
    pages = len(pypdfium2.PdfDocument(pdf)) if pdf.startswith(b"%PDF") else 0
    size = f"{pages} pages, {len(pdf) / 1e6:.0f} MB" if pages else "not made"
    print(f"Book of {LETTERS} letters with two scans each: {seconds:.1f} s, {size}", flush=True)
    return pages > LETTERS and seconds < BUDGET_SECONDS
