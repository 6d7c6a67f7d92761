# The standard language, where `Int` and `Real` mix.
extends: standard
enable: [lenient]
