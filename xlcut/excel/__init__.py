"""The Excel add-in: ribbon macros, worksheet functions, and building and installing the `.xlam`."""
