"""How much longer Python may run kernels in this process. Importing this does not import numba."""

seconds_left = 3.0  # a fraction of what compiling a likelihood takes


def use_machine_code() -> None:
    """From now on, Python runs no kernel in this process.

    Call it before a search, a sampler or a bootstrap. They need the speed, and would turn any
    difference in a last digit into other draws, which must not depend on a cache or a clock.
    """
    global seconds_left
    seconds_left = 0.0
