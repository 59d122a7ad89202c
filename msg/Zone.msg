# Nodes of the graph, and the lanes between them, that hold only so many robots at once.

string id
Place[] places    # each is a place or a node by its name, or else a node's position
int32 capacity 1
