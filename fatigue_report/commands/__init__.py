"""The commands of the command line, one module each, and what they share: options, messages and progress.

They may use the whole package, and import its heavy parts only when they run.
"""
