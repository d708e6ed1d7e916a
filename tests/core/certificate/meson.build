test_programs += [
  {'name': 'certificate', 'sources': files('certificate_test.c')},
  {'name': 'point', 'sources': files('point_test.c')},
]
