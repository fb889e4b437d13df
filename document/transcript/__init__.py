"""A transcription as blocks of text with regions, and the layouts they are made from. No Django."""
