name: tequyla
version: 0.2.0
summary: Tequyla-TX, typed text retrieval in XML files
requires: [files, integers, strings, xml]
lazy: true
words: [tequyla]
file_types: [.ttx]
settings: [soft, jump]
