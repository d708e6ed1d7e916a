core_sources += files(
  'builtin.c',
  'command.c',
  'declaration.c',
  'document.c',
  'expression.c',
  'indexing.c',
  'link.c',
  'parser.c',
  'statement.c',
  'syntax.c',
  'token.c',
)
