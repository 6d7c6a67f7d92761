name: "null"
version: 0.2.0
summary: The missing value
requires: [booleans]
words: [nil, exists]
names: ["NULL"]
