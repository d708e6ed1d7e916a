foreach name : ['read', 'data', 'refusal', 'edit', 'write']
  test_programs += {'name': 'language-' + name, 'sources': files(name + '_test.c', 'support.c')}
endforeach
