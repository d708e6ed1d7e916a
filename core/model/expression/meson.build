core_sources += files(
  'expression.c',
  'function.c',
  'graph.c',
  'operation.c',
  'range.c',
  'recession.c',
  'squares.c',
  'structure.c',
)
