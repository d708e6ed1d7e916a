core_sources += files(
  'cone_route.c',
  'direct.c',
  'formulation.c',
  'lifting.c',
  'scaling.c',
)
