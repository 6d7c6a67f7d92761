name: reals
version: 0.2.0
summary: Floating-point numbers
requires: [booleans]
optional: [integers]
words: ["0.0", "+", "-", "*", "/", round, trunc]
names: [Real]
