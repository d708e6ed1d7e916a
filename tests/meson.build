test_support = declare_dependency(
  link_with: static_library(
    'test-support',
    'support/fixture.c',
    'support/process.c',
    'support/test_session.c',
    'support/tmux.c',
    dependencies: [cmocka, slater_internals, ui],
  ),
  include_directories: '.',
  dependencies: [cmocka, slater_internals, ui, dependency('threads')],
)

test_environment = environment({
  'SLATER': program.full_path(),
  'SLATER_SAMPLES': meson.project_source_root() / 'samples',
  'LC_ALL': 'C.UTF-8',
})

# Each folder appends its test programs: {'name': ..., 'sources': files(...)}, with
# 'dependencies' and 'link_args' where it needs them.
test_programs = []
foreach folder : [
  'app',
  'core/answer',
  'core/base',
  'core/certificate',
  'core/certificate/exact',
  'core/certificate/verify',
  'core/diagnose',
  'core/diagnose/conflict',
  'core/diagnose/integer',
  'core/io',
  'core/language',
  'core/method',
  'core/method/direct',
  'core/model',
  'core/modelling',
  'core/solver',
  'fuzz',
  'ui/command',
  'ui/document',
  'ui/draw',
  'ui/figure',
  'ui/lesson',
  'ui/report',
  'ui/study',
  'ui/support',
  'ui/terminal',
  'ui/view',
]
  subdir(folder)
endforeach

foreach entry : test_programs
  test(
    entry['name'],
    executable(
      'test-' + entry['name'],
      entry['sources'],
      dependencies: [test_support, entry.get('dependencies', [])],
      link_args: entry.get('link_args', []),
      build_by_default: false,
    ),
    depends: program,
    env: test_environment,
    workdir: meson.project_source_root(),
    timeout: 900,
  )
endforeach

subdir('bench')
