name: integers
version: 0.2.0
summary: Whole numbers of 64 bits
requires: [booleans]
words: ["0", "+", "-", "*", "/", mod]
names: [Int]
