core_sources += files(
  'columns.c',
  'common_sums.c',
  'postsolve.c',
  'presolve.c',
  'rows.c',
  'workspace.c',
)
