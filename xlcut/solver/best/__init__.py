"""The `best` engine. docs/engine.md says how its parts work together."""
