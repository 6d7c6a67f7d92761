name: open_ranges
version: 0.1.0
summary: Ranges that leave out their end
requires: [integers]
provides: [ranges]
words: [..]
names: [Range]
