"""The computation package: arrays in, frozen results out. It touches no file and no terminal."""
