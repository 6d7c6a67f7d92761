name: blocks
version: 0.2.0
summary: Sentences with a scope of their own
lazy: true
words: [begin]
keywords: [end]
