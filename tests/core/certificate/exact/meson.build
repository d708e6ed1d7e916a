test_programs += [{'name': 'exact', 'sources': files('exact_test.c')}]
