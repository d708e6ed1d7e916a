core_sources += files(
  'context.c',
  'diagnose.c',
  'domain_conflict.c',
  'findings.c',
  'least_violation.c',
  'nonconvex.c',
  'slater.c',
)
subdir('repair')
subdir('cause')
subdir('integer')
