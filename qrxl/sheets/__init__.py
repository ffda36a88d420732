"""The template workbook and the evaluation report."""
