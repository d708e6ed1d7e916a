core_sources += files(
  'json.c',
  'match.c',
  'number.c',
  'source.c',
  'text.c',
)
