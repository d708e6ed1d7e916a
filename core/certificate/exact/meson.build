core_sources += files(
  'dual_simplex.c',
  'equations.c',
  'exact.c',
  'lifting.c',
  'modular.c',
  'rational.c',
  'tableau.c',
)

core_dependencies += dependency('gmp')
