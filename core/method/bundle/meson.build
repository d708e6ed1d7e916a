core_sources += files(
  'bundle.c',
  'problem.c',
  'proof.c',
  'quadratic.c',
  'sample.c',
  'subproblem.c',
)
