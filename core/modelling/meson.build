core_sources += files(
  'arrays.c',
  'check.c',
  'update.c',
)
