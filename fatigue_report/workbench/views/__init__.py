"""The workbench's routes. They read the request, use the workbench's modules and name a template.

A form is answered with where to go next, or with why it was refused.
"""
