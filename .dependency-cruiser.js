// The layers of docs/architecture.md. A folder may import from its own layer and earlier ones, but never in a circle.
const LAYERS = {
  'packages/core': [['text'], ['net'], ['config', 'protocol'], ['trust'], ['platform'], ['alerts']],
  'apps/hunter': [
    ['store', 'sources', 'metrics'],
    ['detection'],
    ['blocking', 'learning', 'traffic', 'policy', 'alerts'],
    ['firewall', 'guard', 'fleet'],
    ['operator', 'http', 'bouncers'],
  ],
  'apps/gatherer': [
    ['store', 'outside'],
    ['intel', 'feed'],
    ['blocks'],
    ['review', 'networks', 'members'],
    ['alerts', 'ingest', 'orders', 'reports'],
    ['transport', 'http'],
  ],
};

/** What each package may import of the others. */
const USES = {
  'packages/core': [],
  'packages/scoring': ['core'],
  'packages/guard': ['core'],
  'apps/hunter': ['core', 'scoring', 'guard'],
  'apps/gatherer': ['core', 'scoring'],
  'apps/cli': ['core', 'scoring', 'hunter/api', 'gatherer/api'],
};

const anyOf = (names) => `(${names.join('|')})`;
const rule = (name, from, to, scope = 'module') => ({ name, severity: 'error', scope, from, to });

const layerRules = Object.entries(LAYERS).flatMap(([root, layers]) =>
  layers.map((layer, index) =>
    rule(
      'only-earlier-layers',
      { path: `^${root}/src/${anyOf(layer)}/` },
      { path: `^${root}/src/`, pathNot: `^${root}/src/${anyOf(layers.slice(0, index + 1).flat())}/` },
    ),
  ),
);

const packageRules = Object.entries(USES).map(([root, uses]) =>
  rule(
    'only-earlier-packages',
    { path: `^${root}/` },
    { path: '^(@bad-ips|apps|packages)/', pathNot: [`^${root}/`, ...uses.map((each) => `^@bad-ips/${each}(/|$)`)] },
  ),
);

export default {
  forbidden: [
    rule('no-circle', {}, { circular: true }),
    rule('no-circle-of-folders', { path: '/src/[^/]+$' }, { circular: true }, 'folder'),
    ...layerRules,
    ...packageRules,
    rule('pure-policy', { path: '^packages/scoring/' }, { path: '^@bad-ips/core/platform/|^(fs|net|child_process)' }),
  ],
  options: {
    parser: 'swc',
    doNotFollow: { path: 'node_modules' },
    // Another package is then known by the name that it is imported by, whether or not it has been built.
    enhancedResolveOptions: { exportsFields: [] },
  },
};
