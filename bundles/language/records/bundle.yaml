name: records
version: 0.2.0
summary: Records, and the fields of any value
words: ["{", ., get, of, extend, project]
