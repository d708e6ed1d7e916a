math = cc.find_library('m')
jansson = dependency('jansson')

core_sources = []
core_dependencies = [math, jansson]

# In order of dependence: a folder includes only from those before it.
subdir('base')
subdir('linalg')
subdir('model')
subdir('certificate/exact')
subdir('certificate')
subdir('solver/glpk')
subdir('solver')
subdir('solver/integer')
subdir('language')
subdir('io')
subdir('method/bundle')
subdir('method/direct')
subdir('method')
subdir('certificate/verify')
subdir('diagnose/conflict')
subdir('diagnose')
subdir('answer')
subdir('modelling')

public_headers = include_directories('include')
private_headers = include_directories('.')

core = static_library(
  'slater-core',
  core_sources,
  c_args: '-DSLATER_VERSION="@0@"'.format(meson.project_version()),
  include_directories: public_headers,
  dependencies: core_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)
slater = declare_dependency(link_with: core, include_directories: public_headers, dependencies: math)
slater_internals = declare_dependency(
  include_directories: private_headers,
  dependencies: [slater, core_dependencies],
)

libslater = shared_library(
  'slater',
  link_whole: core,
  dependencies: core_dependencies,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
install_subdir('include/slater', install_dir: get_option('includedir'))
import('pkgconfig').generate(
  name: 'slater',
  description: 'Convex optimisation and the diagnosis of infeasible models',
  libraries: ['-L${libdir}', '-lslater'],
  install_dir: get_option('libdir') / 'pkgconfig',
)
