core_sources += files(
  'cases.c',
  'elastic.c',
  'filter.c',
  'moves.c',
  'repair.c',
  'verdict.c',
)
