"""Cells, text and files into checked, typed values."""
