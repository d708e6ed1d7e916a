core_sources += files(
  'branch.c',
  'history.c',
  'oracle_cache.c',
  'public.c',
  'resume.c',
  'run.c',
  'start.c',
  'verdict.c',
)
