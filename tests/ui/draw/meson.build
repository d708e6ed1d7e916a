test_programs += {'name': 'draw', 'sources': files('draw_test.c')}
