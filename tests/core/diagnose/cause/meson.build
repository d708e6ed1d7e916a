test_programs += [
  {'name': 'suspects', 'sources': files('suspects_test.c', 'checks.c')},
  {'name': 'blame', 'sources': files('blame_test.c', 'checks.c')},
  {'name': 'sources', 'sources': files('sources_test.c', 'checks.c')},
]
