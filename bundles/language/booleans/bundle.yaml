name: booleans
version: 0.2.0
summary: Truth values, equality and order
words: ["true", "false", and, or, not, AND, OR, NOT, "!=", "<", "<=", ">", ">="]
names: [Bool]
