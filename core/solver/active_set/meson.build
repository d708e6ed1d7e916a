core_sources += files(
  'active_set.c',
  'epigraph_form.c',
)
