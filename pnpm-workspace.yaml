packages:
  - apps/*
  - packages/*

# For test/, bench/ and scripts/. The root's package.json cannot list these: npm reads it on an install from git, and
# refuses `workspace:`.
publicHoistPattern:
  - '@bad-ips/*'

onlyBuiltDependencies:
  - better-sqlite3

# Optional native helpers whose packages work without them.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
