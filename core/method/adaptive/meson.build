core_sources += files(
  'adaptive.c',
  'bound.c',
  'fraction_to_boundary.c',
  'line_search.c',
  'merit.c',
  'metric.c',
  'phase.c',
  'proximal_bundle.c',
  'secant.c',
  'sqp.c',
)
