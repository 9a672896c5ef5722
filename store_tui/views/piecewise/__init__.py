"""Park's methods on the cumulative hazard, for life data and failure histories alike."""
