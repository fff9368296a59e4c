"""The audit report: one HTML file with no script and nothing to fetch."""

from .page import render_report

__all__ = ["render_report"]
