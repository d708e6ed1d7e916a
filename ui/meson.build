ui_sources = []
ui_dependencies = [slater, jansson, dependency('ncursesw'), dependency('readline')]

# In order of dependence: a folder includes only from those before it.
subdir('support')
subdir('report')
subdir('trace')
subdir('study')
subdir('draw')
subdir('figure')
subdir('document')
subdir('command')
subdir('lesson')
subdir('view')
subdir('terminal')

ui = declare_dependency(
  link_with: static_library(
    'slater-ui',
    ui_sources,
    c_args: '-DINSTALLED_SAMPLES="@0@"'.format(get_option('prefix') / samples_folder),
    dependencies: ui_dependencies,
  ),
  include_directories: '.',
  dependencies: ui_dependencies,
)
