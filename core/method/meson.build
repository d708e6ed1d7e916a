core_sources += files(
  'solve.c',
)
subdir('adaptive')
subdir('classic')
subdir('run')
