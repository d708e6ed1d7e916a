test_programs += [{'name': 'glpk', 'sources': files('glpk_test.c', 'planted.c')}]
test_programs += [{'name': 'solver', 'sources': files('solve_test.c', 'planted.c')}]
test_programs += [{'name': 'active-set', 'sources': files('active_set_test.c')}]
