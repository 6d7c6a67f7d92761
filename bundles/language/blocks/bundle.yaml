name: blocks
version: 0.1.0
summary: Sentences with a scope of their own
lazy: true
words: [begin]
keywords: [end]
