name: iteration
version: 0.2.0
summary: Loops
requires: [booleans, commands]
lazy: true
words: [while]
keywords: [do, end]
