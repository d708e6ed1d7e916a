test_programs += [
  {
    'name': 'allocation',
    'sources': files('allocation_test.c'),
    'link_args': ['-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc'],
  },
  {'name': 'threads', 'sources': files('threads_test.c')},
]
test_programs += [{'name': 'prices', 'sources': files('prices_test.c')}]
test_programs += [
  {'name': 'parallel', 'sources': files('parallel_test.c', '../diagnose/conflict/dispatch.c', '../solver/planted.c')},
]
