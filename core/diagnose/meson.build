core_sources += files(
  'context.c',
  'diagnose.c',
  'findings.c',
  'nonconvex.c',
  'slater.c',
)
subdir('repair')
subdir('cause')
