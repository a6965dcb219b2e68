"""What a build shows while it runs, and when it ends. See docs/console.md."""
