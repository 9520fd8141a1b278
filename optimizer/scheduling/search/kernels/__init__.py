"""The compiled core. Kernels allocate nothing, release the GIL and trust their input."""
