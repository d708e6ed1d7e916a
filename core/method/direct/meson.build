core_sources += files(
  'direct.c',
  'formulation.c',
  'scaling.c',
)
