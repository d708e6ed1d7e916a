ui_sources += files(
  'buffer.c',
  'display.c',
  'memory.c',
  'numeral.c',
  'paths.c',
)
