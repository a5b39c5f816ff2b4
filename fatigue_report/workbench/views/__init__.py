"""The workbench's routes. They read the request, call the modules above and name a template in templates/workbench/.

A form is answered with where to go next, or with why it was refused.
"""
