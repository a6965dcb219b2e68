"""Goes with its last caller."""


def use_machine_code() -> None:
    """Does nothing."""
