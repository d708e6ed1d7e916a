test_programs += [
  {'name': 'direct', 'sources': files('direct_test.c')},
  {'name': 'differential', 'sources': files('differential_test.c')},
]
