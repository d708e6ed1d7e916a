ui_sources += files(
  'charts.c',
  'compared.c',
  'conflict_graph.c',
  'figure.c',
  'frame.c',
  'graphs.c',
  'lattice.c',
  'picture.c',
  'plane.c',
  'siblings.c',
  'slice.c',
)
