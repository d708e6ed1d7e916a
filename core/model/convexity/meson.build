core_sources += files(
  'composition.c',
  'convexity.c',
  'implied_bounds.c',
  'monomial.c',
  'semidefinite.c',
  'separable.c',
  'sum_patterns.c',
  'witness.c',
)
