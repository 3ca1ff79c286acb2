"""From drawn lines and arcs to nodes, members and likely supports."""
