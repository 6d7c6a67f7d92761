name: selection
version: 0.1.0
summary: Conditionals
requires: [booleans]
optional: [commands]
lazy: true
words: [if]
keywords: [then, else, end]
