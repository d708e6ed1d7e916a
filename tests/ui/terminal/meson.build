foreach name : ['prompt', 'terminal']
  test_programs += {'name': 'workbench-' + name, 'sources': files(name + '_test.c')}
endforeach
