core_sources += files(
  'basis.c',
  'blocks.c',
  'crossover.c',
  'dual.c',
  'pivot.c',
  'primal.c',
  'rates.c',
  'simplex.c',
)
