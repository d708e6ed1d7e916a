core_sources += files(
  'provenance.c',
  'read.c',
  'spelling.c',
)
subdir('edit')
subdir('evaluate')
subdir('parse')
subdir('print')
