"""Is it in the core, or in core+?"""
