core_sources += files(
  'model.c',
  'program.c',
  'public.c',
  'submodel.c',
)
subdir('convexity')
subdir('derivative')
subdir('expression')
