core_sources += files(
  'auxiliary.c',
  'check.c',
  'solve.c',
)
subdir('active_set')
subdir('interior')
subdir('presolve')
