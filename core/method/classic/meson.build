core_sources += files(
  'classic.c',
)
