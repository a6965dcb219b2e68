"""The economy of goods and services, with input and output inventories."""
