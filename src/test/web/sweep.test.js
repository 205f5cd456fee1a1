// Which values are read, and for how long, with no browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { firstReadsOf } from '../../main/web/dashboard/attributes/first-reads.js';
import { sweep } from '../../main/web/dashboard/attributes/sweep.js';

/** Each item is the code that its read fails with, or `ok`. */
async function outcomeOf(...codes) {
  const read = async (code) => code === 'ok' || Promise.reject({ code });
  const { cause, ...tally } = await sweep(codes, read, { signal: new AbortController().signal, maxCostly: 3 });
  return [tally.read, tally.failed, cause?.code];
}

test('refusals never end a sweep, costly failures do at their limit, and a device that is away does at once', async () => {
  assert.deepEqual(await outcomeOf(...Array(9).fill('att-error'), 'ok'), [1, 9, undefined]);
  assert.deepEqual(await outcomeOf('pairing-required', 'ok', 'timeout', 'ok', 'link-lost', 'ok'), [2, 3, 'link-lost']);
  assert.deepEqual(await outcomeOf('timeout', 'timeout', 'timeout', 'ok', 'timeout'), [0, 3, 'timeout']);
  assert.deepEqual(await outcomeOf('ok', 'device-unreachable', 'ok'), [1, 1, 'device-unreachable']);
  assert.deepEqual(await outcomeOf('layout-changed', 'ok'), [0, 1, 'layout-changed']);
});

test('unasked, only a bounded number of standard values is read, and none of a device that guards them', () => {
  const service = (uuid, ...uuids) => ({
    uuid,
    characteristics: uuids.map((each) => ({ uuid: each, path: each, properties: ['read'], descriptors: [] })),
  });
  const paths = (services, device) =>
    firstReadsOf({ services }, { paired: false, advertised: [], ...device }).map(({ path }) => path);
  const battery = service('180f', '2a19', 'fff1');

  assert.deepEqual(paths([battery, service('fff0', '2a29')]), ['2a19']);
  assert.deepEqual(paths([battery, service('1808')]), []);
  assert.deepEqual(paths([battery], { advertised: ['1812'] }), []);
  assert.deepEqual(paths([battery], { advertised: ['1812'], paired: true }), ['2a19']);
  assert.equal(paths([service('181a', ...Array(100).fill('2a6e'))]).length, 32);
});
