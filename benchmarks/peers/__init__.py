"""Our solver against its peers. See docs/peers.md."""
