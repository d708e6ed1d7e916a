core_sources += files(
  'read.c',
  'reader.c',
  'rows.c',
  'token.c',
  'write.c',
)
