name: variables
version: 0.2.0
summary: Values that can be changed
requires: [commands]
optional: [booleans]
lazy: true
words: [var, vartype, ":=", "!"]
