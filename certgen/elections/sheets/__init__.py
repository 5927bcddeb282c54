"""CSV and TSV files: `grid` splits cells, `header` and `layout` place them, `ballots` counts."""
