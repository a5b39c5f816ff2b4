"""The workbench: pages on the user's own computer that write a spec and build it. It keeps no data of its own.

It may use every room but the commands, and only `open` imports it. HTTP stays in `server`, `guards` and `views/`.
"""
