"""What does a named rule give? The counts behind `--rule`."""
