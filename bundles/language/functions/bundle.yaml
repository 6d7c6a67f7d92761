name: functions
version: 0.1.0
summary: Functions and calls
requires: [identifiers]
words: [fun, recfun, Fun, "@"]
keywords: [is]
