name: functions
version: 0.2.0
summary: Functions and calls
requires: [identifiers]
words: [fun, recfun, Fun, "@"]
keywords: [is]
