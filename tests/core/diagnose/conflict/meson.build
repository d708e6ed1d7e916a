test_programs += [
  {'name': 'conflict-linear', 'sources': files('linear_test.c', 'checks.c', 'dispatch.c')},
  {'name': 'conflict-nonlinear', 'sources': files('nonlinear_test.c', 'checks.c', 'dispatch.c')},
  {'name': 'conflict-planted', 'sources': files('planted_test.c', 'checks.c')},
]
