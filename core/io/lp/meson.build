core_sources += files(
  'general.c',
  'lp_solve.c',
  'objectives.c',
  'read.c',
  'reader.c',
  'rows.c',
  'token.c',
  'write.c',
)
