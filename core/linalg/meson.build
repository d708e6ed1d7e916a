core_sources += files(
  'dense.c',
  'double_double.c',
  'growing.c',
  'ldl.c',
  'levels.c',
  'lu.c',
  'markowitz.c',
  'ordering.c',
  'parallel_rows.c',
  'sparse.c',
  'sum.c',
  'supernodes.c',
)

# SuiteSparse 5 has no pkg-config files.
core_dependencies += [cc.find_library('camd'), cc.find_library('ldl')]
