reading = declare_dependency(
  link_with: static_library('test-reading', 'reading.c', dependencies: test_support, build_by_default: false),
)

foreach name : ['dialects', 'loading', 'lp', 'mathprog', 'mps', 'nl', 'store', 'writing']
  test_programs += [{'name': name, 'sources': files(name + '_test.c'), 'dependencies': reading}]
endforeach

# AMPL's own library, where it is installed, is the judge of our .sol files.
ampl_dependencies = [reading]
asl = cc.find_library('amplsolver', has_headers: 'ampl-netlib-solvers/asl.h', required: false)
if asl.found()
  asl_reader = executable('asl-reader', 'asl_reader.c', dependencies: [asl, math], build_by_default: false)
  ampl_dependencies += declare_dependency(
    compile_args: '-DASL_READER="@0@"'.format(asl_reader.full_path()),
    sources: custom_target(
      output: 'asl_reader_built.h',
      input: asl_reader,
      command: ['touch', '@OUTPUT@'],
    ),
  )
endif
test_programs += [{'name': 'ampl', 'sources': files('ampl_test.c'), 'dependencies': ampl_dependencies}]
