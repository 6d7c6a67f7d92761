name: neighbours
version: 0.2.0
summary: The textual object after another, and the one before
requires: [textual_objects]
lazy: true
words: [next, previous]
keywords: [of]
