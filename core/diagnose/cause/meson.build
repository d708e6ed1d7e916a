core_sources += files(
  'alternative.c',
  'blame.c',
  'describe.c',
  'differences.c',
  'hypothesis.c',
  'likelihood.c',
  'name_index.c',
  'series.c',
  'siblings.c',
  'suspects.c',
)
subdir('check')
