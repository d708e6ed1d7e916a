core_sources += files(
  'common_sums.c',
  'presolve.c',
)
