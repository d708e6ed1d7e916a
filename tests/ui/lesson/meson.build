test_programs += {'name': 'lesson', 'sources': files('lesson_test.c')}
