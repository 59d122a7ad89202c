"""Our solver against OR-Tools and PyVRP. See docs/peers.md."""
