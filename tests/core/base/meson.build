test_programs += [
  {'name': 'guard', 'sources': files('guard_test.c')},
  {'name': 'names', 'sources': files('names_test.c')},
  {'name': 'number', 'sources': files('number_test.c')},
  {'name': 'tasks', 'sources': files('tasks_test.c')},
]
