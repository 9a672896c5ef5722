"""Life data analysis as tables and plots."""
