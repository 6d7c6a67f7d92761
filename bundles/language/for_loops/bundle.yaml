name: for_loops
version: 0.2.0
summary: Loops over sequences
requires: [commands, identifiers, sequences]
lazy: true
words: [for]
keywords: [in, do, end]
