name: selection
version: 0.2.0
summary: Conditionals
requires: [booleans]
optional: [commands]
lazy: true
words: [if]
keywords: [then, else, end]
