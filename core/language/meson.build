core_sources += files(
  'read.c',
  'spelling.c',
)
subdir('edit')
subdir('evaluate')
subdir('parse')
subdir('print')
