name: lenient
version: 0.2.0
summary: Integers and reals mix in arithmetic and comparisons
requires: [integers, reals]
