"""Groups of individuals, and the analyses between them or net of them."""
