test_programs += [
  {'name': 'integer', 'sources': files('integer_test.c')},
  {'name': 'integer-enumeration', 'sources': files('enumeration_test.c')},
]
