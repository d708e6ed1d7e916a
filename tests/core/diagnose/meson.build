test_programs += [
  {'name': 'repair', 'sources': files('repair_test.c', 'repair_checks.c')},
  {'name': 'repair-property', 'sources': files('repair_property_test.c', 'repair_checks.c')},
  {'name': 'diagnose', 'sources': files('diagnose_test.c', 'repair_checks.c')},
  {'name': 'diagnose-order', 'sources': files('order_test.c', 'conflict/dispatch.c')},
]
subdir('cause')
