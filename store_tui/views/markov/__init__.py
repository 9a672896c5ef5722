"""The results of a Markov chain."""
