"""What stands behind `cyclework.compiled`: the cache, the linker, and kernels run by Python."""
