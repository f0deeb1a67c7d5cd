packages:
  - apps/*
  - packages/*

onlyBuiltDependencies:
  - better-sqlite3

# Optional native helpers whose packages work without them.
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
