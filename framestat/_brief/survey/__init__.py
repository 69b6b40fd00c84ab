"""The respondents and their answers, as a brief counts them."""
