core_sources += files(
  'factor.c',
  'form.c',
  'interior.c',
  'kkt.c',
  'ordering.c',
  'path.c',
  'polish.c',
  'start.c',
)
