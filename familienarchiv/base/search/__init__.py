"""Full-text search that reads old German. See docs/search.md."""
