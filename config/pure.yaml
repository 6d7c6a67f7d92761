# Nothing can be changed: no variable, loop, file or annotation.
extends: standard
disable:
  - annotations
  - files
  - iteration
  - tequyla
  - variables
