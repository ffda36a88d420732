"""An evaluation as a workbook, CSV, JSON or a table for the terminal."""
