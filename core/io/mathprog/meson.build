core_sources += files(
  'read.c',
  'screen.c',
  'translate.c',
)
