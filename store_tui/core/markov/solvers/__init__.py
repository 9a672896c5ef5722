"""The numerical methods behind `store_tui.core.markov`. Not part of the public interface.

All of them add, multiply and divide non-negative numbers, so small results keep their relative precision.
They answer for `weights`, a non-negative matrix with a row for each state and a column for each quantity
wanted (1 in the down states gives the unavailability, say); None asks for every state's probability.
"""
