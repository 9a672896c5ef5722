"""Results as tables, plots and diagrams, shared by the screens, the commands and the reports."""
