test_programs += [
  {'name': 'expression', 'sources': files('expression_test.c')},
  {'name': 'convexity', 'sources': files('convexity_test.c')},
  {'name': 'convexity-rules', 'sources': files('rules_test.c')},
  {'name': 'builder', 'sources': files('builder_test.c')},
  {'name': 'selector', 'sources': files('selector_test.c')},
  {'name': 'functions', 'sources': files('property_test.c', 'random_function.c')},
]
