"""The three experiments of Wilde and Alonso-Mora, on our campus map. See docs/paper.md."""
