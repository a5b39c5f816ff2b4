"""The commands of the command line, one module each. They import the heavy libraries only when they run."""
