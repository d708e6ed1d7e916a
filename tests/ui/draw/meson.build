test_programs += [
  {'name': 'draw', 'sources': files('draw_test.c')},
  {'name': 'figure', 'sources': files('figure_test.c')},
]
