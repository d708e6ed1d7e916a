test_programs += [{'name': 'glpk', 'sources': files('glpk_test.c')}]
test_programs += [{'name': 'solver', 'sources': files('solve_test.c', 'planted.c')}]
test_programs += [{'name': 'active-set', 'sources': files('active_set_test.c')}]
test_programs += [{'name': 'simplex', 'sources': files('simplex_test.c', 'planted.c')}]
test_programs += [{'name': 'presolve', 'sources': files('presolve_test.c', 'planted.c')}]
test_programs += [
  {'name': 'starts', 'sources': files('start_test.c', 'planted.c', '../diagnose/conflict/dispatch.c')},
]
