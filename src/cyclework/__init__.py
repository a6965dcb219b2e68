"""What drives recessions: five studies rebuilt from public source files."""
