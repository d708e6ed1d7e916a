core_sources += files(
  'branch.c',
  'clauses.c',
  'complete.c',
  'learning.c',
  'program.c',
  'propagate.c',
  'search.c',
  'tighten.c',
)
