core_sources += files(
  'active_set.c',
  'form.c',
)
