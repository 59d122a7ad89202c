"""The buyer's questions: what more budget buys, the cheapest fleet, and what each robot adds."""
