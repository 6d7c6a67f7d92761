name: bytecode
version: 0.2.0
summary: Faster loops over numbers
requires: [commands]
lazy: true
words: [while, for]
