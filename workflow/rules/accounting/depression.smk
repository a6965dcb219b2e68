# The Great Depression. See docs/depression.md.
