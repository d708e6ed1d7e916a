core_sources += files(
  'interior.c',
  'kkt.c',
  'path.c',
  'polish.c',
  'standard_form.c',
  'start.c',
)
