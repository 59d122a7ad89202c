"""Who is where at what time, and from that who goes after whom."""
