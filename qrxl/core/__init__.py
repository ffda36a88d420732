"""The mathematics. It knows nothing of Excel or files."""
