"""What is said about a verified certificate. The terminal, LaTeX and Coq only spell it out."""
