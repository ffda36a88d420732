"""The template workbook, with a module for each sheet."""
