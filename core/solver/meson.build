core_sources += files(
  'auxiliary.c',
  'check.c',
  'engine.c',
  'solve.c',
  'standard_form.c',
)
subdir('active_set')
subdir('conic')
subdir('interior')
subdir('presolve')
subdir('simplex')
