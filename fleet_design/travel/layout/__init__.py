"""A layout's lanes as one robot type can use them, for planning and for traffic alike."""
