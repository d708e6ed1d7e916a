test_programs += {'name': 'study', 'sources': files('study_test.c')}
