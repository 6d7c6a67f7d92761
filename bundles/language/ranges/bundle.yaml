name: ranges
version: 0.2.0
summary: Ranges of positions
requires: [integers]
lazy: true
words: [..]
names: [Range]
