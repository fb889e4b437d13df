"""What is in a photo: faces, the names that a file gives them, and prints on a scan. No Django."""
