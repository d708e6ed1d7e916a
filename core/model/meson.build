core_sources += files(
  'elastic.c',
  'integer.c',
  'model.c',
  'program.c',
  'public.c',
  'selector.c',
  'submodel.c',
)
subdir('convexity')
subdir('derivative')
subdir('expression')
