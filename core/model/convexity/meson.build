core_sources += files(
  'composition.c',
  'convex_form.c',
  'convexity.c',
  'implied_bounds.c',
  'level_sets.c',
  'monomial.c',
  'piecewise.c',
  'rounded_data.c',
  'semidefinite.c',
  'separable.c',
  'sum_patterns.c',
  'witness.c',
)
