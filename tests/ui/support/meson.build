test_programs += {'name': 'display', 'sources': files('display_test.c')}
