core_sources += files(
  'centre.c',
  'classic.c',
)
