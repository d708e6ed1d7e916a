test_programs += {'name': 'figure', 'sources': files('figure_test.c')}
