# The standard language, with an `Int` that has no bound.
extends: standard
enable: [exact]
