core_sources += files(
  'as_written.c',
  'solve.c',
)
subdir('adaptive')
subdir('classic')
subdir('run')
