import { expect, test } from 'vitest';
import { Node } from '../../../test/support/fleet.js';
import { testSandbox } from '../../../test/support/sandbox.js';

test("a bundled scan finds the libraries that load only for the operator's own patterns", async () => {
  const node = new Node(testSandbox(), 'host').configure(
    '[detector:shop]\npatterns = ^bad token from <IP>$\nmax_failures = 3\n[robots]\nbad_patterns = ^/never',
  );
  node.log('bad token from 203.0.113.7\n'.repeat(3));
  const { blocks } = await node.json('scan', '--service', 'shop', node.logFile);
  expect(blocks).toMatchObject([{ target: '203.0.113.7', service: 'shop' }]);
});
