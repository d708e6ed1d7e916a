core_sources += files(
  'context.c',
  'diagnose.c',
  'findings.c',
  'slater.c',
)
subdir('repair')
