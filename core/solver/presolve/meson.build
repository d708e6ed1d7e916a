core_sources += files(
  'presolve.c',
  'twins.c',
)
