core_sources += files(
  'classic.c',
  'points.c',
  'subproblems.c',
)
