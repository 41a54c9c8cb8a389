"""What can be done to a section, what it costs and what it is worth."""
