name: xml
version: 0.2.0
summary: The type Xml with xpath, and a reader that never reaches the network
requires: [encodings]
optional: [functions, sequences, strings]
lazy: true
names: [Xml, xpath]
