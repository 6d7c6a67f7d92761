name: osf
version: 0.2.0
summary: Taxonomies of sorts, and feature structures over them
requires: [booleans, strings]
optional: [functions]
lazy: true
words: [osf, subsumes, '/\', '\/']
names: [Psi, psi, morphology]
file_types: [.osf]
