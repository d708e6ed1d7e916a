test_programs += {'name': 'document', 'sources': files('document_test.c')}
