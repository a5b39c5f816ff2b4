"""Finished reports: verifying, extracting and signing them, and keeping them in an archive."""
