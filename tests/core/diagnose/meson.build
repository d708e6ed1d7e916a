test_programs += [
  {'name': 'repair', 'sources': files('repair_test.c', 'mended.c')},
  {'name': 'repair-property', 'sources': files('repair_property_test.c', 'mended.c')},
  {'name': 'diagnose', 'sources': files('diagnose_test.c', 'mended.c')},
]
