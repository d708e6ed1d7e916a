test_programs += [{'name': 'verify', 'sources': files('verify_test.c')}]
