test_programs += [{'name': 'verify', 'sources': files('verify_test.c')}]
test_programs += [{'name': 'falsify', 'sources': files('../unit_models.c', 'falsify_test.c')}]
