name: parentheses
version: 0.2.0
summary: Grouping
words: ["("]
