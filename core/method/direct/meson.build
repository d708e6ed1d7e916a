core_sources += files(
  'cone_route.c',
  'attempt.c',
  'direct.c',
  'formulation.c',
  'lifting.c',
  'scaling.c',
  'warm_start.c',
)
