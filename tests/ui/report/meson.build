test_programs += [
  {'name': 'fold', 'sources': files('fold_test.c')},
  {'name': 'readable', 'sources': files('readable_test.c')},
  {'name': 'report', 'sources': files('report_test.c')},
]
