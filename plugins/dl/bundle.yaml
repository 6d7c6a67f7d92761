name: dl
version: 0.2.0
summary: DL, a typed functional language written in XML
requires: [xml]
optional: [booleans, integers, reals, strings, records, sequences]
lazy: true
words: [dl]
options: [untyped]
file_types: [.dl]
