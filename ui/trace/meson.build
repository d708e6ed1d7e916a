ui_sources += files(
  'explanation.c',
  'glossary.c',
  'subproblem_text.c',
  'trace.c',
  'workings.c',
)
