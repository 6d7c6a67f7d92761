name: casts
version: 0.2.0
summary: Explicit conversions
optional: [integers, reals, strings]
lazy: true
words: ["%"]
