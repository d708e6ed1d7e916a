test_programs += {'name': 'commands', 'sources': files('commands_test.c')}
