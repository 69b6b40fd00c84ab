"""The report: findings, tables and figures as one HTML page, or as a PDF."""
