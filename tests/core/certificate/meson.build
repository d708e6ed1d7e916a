test_programs += [
  {'name': 'certificate', 'sources': files('certificate_test.c')},
  {'name': 'point', 'sources': files('point_test.c')},
  {'name': 'units', 'sources': files('unit_models.c', 'units_test.c')},
]
