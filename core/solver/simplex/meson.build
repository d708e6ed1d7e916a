core_sources += files(
  'basis.c',
  'crossover.c',
  'dual.c',
  'pivot.c',
  'primal.c',
  'rates.c',
  'simplex.c',
)
