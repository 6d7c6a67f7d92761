name: statistics
version: 0.2.0
summary: The median, the spread and the correlation of samples
requires: [functions, integers, reals, sequences]
lazy: true
words: [median, variance, stdev]
keywords: [of]
names: [correlation]
