"""Systems as results and drawings."""
