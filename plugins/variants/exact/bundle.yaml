name: exact
version: 0.2.0
summary: Whole numbers without a bound
requires: [booleans]
wraps: [integers]
