ui_sources += files(
  'explanation.c',
  'trace.c',
)
