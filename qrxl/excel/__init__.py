"""The worksheet functions, their VBA, the add-in, and recalculation without Excel."""
