"""Figures. Each is drawn on a given Matplotlib Axes, and changes no global setting."""
