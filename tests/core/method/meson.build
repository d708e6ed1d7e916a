test_programs += [
  {'name': 'classic', 'sources': files('classic_test.c', 'stepping.c')},
  {'name': 'adaptive', 'sources': files('adaptive_test.c', 'planted.c', 'stepping.c')},
  {'name': 'convex', 'sources': files('convex_test.c')},
  {'name': 'run', 'sources': files('run_test.c', 'stepping.c')},
  {'name': 'textbook', 'sources': files('textbook_test.c', 'planted.c', 'stepping.c')},
  {
    'name': 'oracle',
    'sources': files('oracle_test.c', 'stepping.c', '../../bench/nonsmooth/problems.c'),
  },
]

# It sees the public headers alone, and fails unless it proves its bound.
test(
  'library-sample',
  executable(
    'library-sample',
    meson.project_source_root() / 'samples' / 'library' / 'dual.c',
    dependencies: slater,
    build_by_default: false,
  ),
)
