- id: rowcall
  name: rowcall
  description: Checks SQL, in scripts and in strings, against the project's SQLite schema.
  # The `rowcall` on the PATH. A build from source would install every development tool, and npx may ask a registry.
  entry: rowcall check
  language: system
  files: (?i)\.(sql|sq|sqm|js|mjs|cjs|jsx|ts|mts|cts|tsx|vue|svelte|astro|py|pyw|ipynb|java|kt|prisma|pl|pm|t|cgi|psgi)$
  # pre-commit names each file, and a bundle that is named is checked.
  exclude: (?i)[.-](min|bundle)\.[cm]?js$
  # Each run reads the whole workspace's schema, so one run for all files is the quickest.
  require_serial: true
