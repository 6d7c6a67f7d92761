name: objects
version: 0.2.0
summary: Objects with methods
requires: [functions, records]
lazy: true
words: [object, OBJECT, objectextend, method, meth, methodtype]
keywords: [is, end]
