name: numbers
version: 0.2.0
summary: Roots, logarithms, quotients and rounding
requires: [functions, integers, reals]
lazy: true
names: [abs, floor, ceil, sqrt, exp, log, log2, log10, pow, ratio, round_to]
