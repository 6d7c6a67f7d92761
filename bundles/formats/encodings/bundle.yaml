name: encodings
version: 0.2.0
summary: Reads text files in any encoding and with any line ends
lazy: true
