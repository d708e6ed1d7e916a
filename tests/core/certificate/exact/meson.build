test_programs += [{'name': 'exact', 'sources': files('exact_test.c')}]
test_programs += [{'name': 'lifting', 'sources': files('lifting_test.c')}]
