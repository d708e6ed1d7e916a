core_sources += files(
  'expression.c',
  'names.c',
  'read.c',
  'reader.c',
  'suffixes.c',
)
