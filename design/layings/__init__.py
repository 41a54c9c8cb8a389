"""Pipes in a channel, in the soil, in the open air or indoors, behind one protocol."""
