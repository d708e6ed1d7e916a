core_sources += files(
  'guard.c',
  'hash_table.c',
  'heap.c',
  'job.c',
  'pool.c',
  'random.c',
  'tasks.c',
  'version.c',
  'watch.c',
)
subdir('text')

core_dependencies += dependency('threads')
