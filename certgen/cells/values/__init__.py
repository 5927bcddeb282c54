"""Claims about a whole cell: its value, and the value of one deviation function."""
