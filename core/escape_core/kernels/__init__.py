"""Numba code only: arrays in, arrays out. Internal to the library."""
