test_programs += [
  {'name': 'manual', 'sources': files('manual_test.c')},
  {'name': 'program', 'sources': files('program_test.c')},
  {'name': 'environment', 'sources': files('environment_test.c')},
]
