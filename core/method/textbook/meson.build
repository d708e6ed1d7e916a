core_sources += files(
  'barrier.c',
  'kelley.c',
  'level.c',
  'newton.c',
  'quadratic_penalty.c',
  'subgradient.c',
  'textbook.c',
)
