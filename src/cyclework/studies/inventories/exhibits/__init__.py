"""The tables and figures of the inventories study."""
