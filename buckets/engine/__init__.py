"""The graph, an event's steps on it, and typed access to their results."""
