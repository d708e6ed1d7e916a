core_sources += files(
  'formula.c',
  'write.c',
)
