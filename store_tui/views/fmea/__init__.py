"""An FMEA worksheet as tables and charts."""
