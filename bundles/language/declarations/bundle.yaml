name: declarations
version: 0.2.0
summary: Declarations of values and types
requires: [commands, identifiers]
words: [let, type]
