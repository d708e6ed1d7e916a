core_sources += files(
  'as_written.c',
  'domain_edge.c',
  'integer_search.c',
  'residual_form.c',
  'solve.c',
)
subdir('adaptive')
subdir('classic')
subdir('run')
subdir('textbook')
