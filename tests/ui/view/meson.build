foreach name : ['screens', 'diagnosis', 'editing', 'lessons']
  test_programs += {'name': 'workbench-' + name, 'sources': files(name + '_test.c')}
endforeach
test_programs += {'name': 'workbench-keys', 'sources': files('random_keys_test.c')}
