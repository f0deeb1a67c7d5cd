packages:
  - apps/*
  - packages/*

# For test/, bench/ and scripts/. The root's package.json does not list these, because npm reads it on an install from
# git: it would refuse `workspace:`, and compile SQLite for nothing.
publicHoistPattern:
  - '@bad-ips/*'
  - better-sqlite3

onlyBuiltDependencies:
  - better-sqlite3

# Optional native helpers whose packages work without them.
ignoredBuiltDependencies:
  - '@swc/core'
  - esbuild
  - msgpackr-extract
