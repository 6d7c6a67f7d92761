name: dates
version: 0.2.0
summary: Days of the calendar
requires: [integers, strings]
lazy: true
words: [date]
names: [Date]
