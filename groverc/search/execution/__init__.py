"""Where a search runs: the built-in simulator, an SDK's simulator, or a device."""
