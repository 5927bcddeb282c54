"""What is said about a verified certificate. The renderers only spell it out."""
