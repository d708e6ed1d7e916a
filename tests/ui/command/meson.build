test_programs += {'name': 'commands', 'sources': files('commands_test.c')}
test_programs += {'name': 'teaching', 'sources': files('teaching_test.c')}
