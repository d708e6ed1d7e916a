core_sources += files(
  'cone.c',
  'conic.c',
  'conic_form.c',
)
