# The program itself is built and installed beside the plugins.
isolated_sources = files('console.c', 'main.c', 'sentry.c', 'service.c')
