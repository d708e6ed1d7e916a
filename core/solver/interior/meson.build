core_sources += files(
  'interior.c',
  'kkt.c',
  'path.c',
  'polish.c',
  'start.c',
)
