"""The workbench: pages on the user's own computer that write a spec and build it. It keeps no data of its own.

`views/` holds the routes; the modules here know nothing of HTTP, but for `server` and `guards`. Only the command
`open` imports this folder.
"""
