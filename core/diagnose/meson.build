core_sources += files(
  'diagnose.c',
  'elastic.c',
  'findings.c',
  'inquiry.c',
  'slater.c',
)
subdir('repair')
