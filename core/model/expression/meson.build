core_sources += files(
  'completed_squares.c',
  'expression.c',
  'function.c',
  'graph.c',
  'norm_sum.c',
  'operation.c',
  'range.c',
  'recession.c',
  'structure.c',
)
