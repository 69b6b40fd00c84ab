"""What all figures are drawn with: their look, their labels, and the plane or line of a map."""
