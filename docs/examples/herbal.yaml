extends: standard
settings:
  tequyla: {soft: [hi], jump: [note]}
