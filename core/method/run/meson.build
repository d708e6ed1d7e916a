core_sources += files(
  'bindings.c',
  'branch.c',
  'cut_programs.c',
  'history.c',
  'oracle_cache.c',
  'point_set.c',
  'public.c',
  'resume.c',
  'run.c',
  'start.c',
  'verdict.c',
  'verdict_answer.c',
)
