core_sources += files(
  'candidate.c',
  'farkas_solve.c',
  'linear.c',
  'neighbourhood.c',
  'propagate.c',
  'prove.c',
  'region.c',
  'sparsify.c',
  'system.c',
)
