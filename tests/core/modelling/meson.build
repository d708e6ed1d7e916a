test_programs += [{'name': 'modelling', 'sources': files('modelling_test.c')}]

# It sees the public headers alone, and fails unless the mended model is solved.
test(
  'mend-sample',
  executable(
    'mend-sample',
    meson.project_source_root() / 'samples' / 'library' / 'mend.c',
    dependencies: slater,
    build_by_default: false,
  ),
)
