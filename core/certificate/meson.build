core_sources += files(
  'answer.c',
  'certificate.c',
  'farkas_check.c',
  'integer.c',
  'feasibility.c',
  'gap.c',
  'interval_bound.c',
  'lagrangian.c',
  'multiplier_cleanup.c',
  'norm_tangent.c',
  'point.c',
  'subgradient_sensitivity.c',
)
