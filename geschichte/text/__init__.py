"""The text format of Geschichten and notes, with no Django in it. See docs/geschichten.md."""
