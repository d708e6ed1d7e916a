core_sources += files(
  'domain_rows.c',
  'elastic.c',
  'integer.c',
  'magnitudes.c',
  'model.c',
  'program.c',
  'public.c',
  'selector.c',
  'squares.c',
  'submodel.c',
)
subdir('convexity')
subdir('derivative')
subdir('expression')
