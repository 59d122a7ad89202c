"""The least fleet that does all the work: our solver beside four peers. See docs/peers.md."""
