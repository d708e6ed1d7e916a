test_programs += [
  {'name': 'commands', 'sources': files('commands_test.c', 'sitting.c')},
  {'name': 'display', 'sources': files('display_test.c')},
  {'name': 'study', 'sources': files('study_test.c', 'sitting.c')},
]
