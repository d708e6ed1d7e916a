core_sources += files(
  'feasibility_oracle.c',
  'feasibility_relaxation.c',
  'hitting_set.c',
  'local_relaxation.c',
  'repair.c',
  'rewritten_rows.c',
  'rounding.c',
  'sparsify.c',
)
