name: lazy
version: 0.2.0
summary: Arguments are evaluated when first needed, and once
wraps: [functions]
