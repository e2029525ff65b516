"""Liabilities, cash flows and their sensitivities."""
