"""The `auto` genetic algorithm: Python that steers, around compiled kernels."""
