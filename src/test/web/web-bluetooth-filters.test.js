// Filters, on seeded random input. They need no browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { matchesAny, parseFilter } from '../../main/web/bluetooth/filters.js';
import { reportOf } from '../../main/web/bluetooth/scanning/report.js';

const ROUNDS = 3000;

/** Gives whole numbers below a bound, the same ones in every run. */
function seeded(state) {
  return (bound) => (state = (state * 48271) % 0x7fffffff) % bound;
}

test('a filter is either refused with a TypeError, or means the same when it is parsed again', () => {
  const below = seeded(1);
  const pick = (items) => items[below(items.length)];
  const scalars = [
    undefined,
    null,
    true,
    -1,
    76,
    0x10000,
    NaN,
    '',
    'heart_rate',
    1n,
    Symbol(),
    {},
    [],
    Uint8Array.of(1),
  ];
  const some = (keys, value) => Object.fromEntries(keys.filter(() => below(3) === 0).map((key) => [key, value()]));
  const part = () => some(['companyIdentifier', 'service', 'dataPrefix', 'mask'], () => pick(scalars));
  const member = () => pick([pick(scalars), [pick(scalars)], [part()], [part(), part()]]);
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let filter;
    try {
      filter = parseFilter(some(['services', 'name', 'namePrefix', 'manufacturerData', 'serviceData'], member));
    } catch (error) {
      assert.ok(error instanceof TypeError, error);
      continue;
    }
    assert.deepEqual(parseFilter(filter), filter);
    accepted++;
  }
  assert.ok(accepted > 100, `Only ${accepted} were accepted.`);
});

test('a changed bit spoils a match exactly when the mask has it', () => {
  const below = seeded(2);
  const bytes = (length) => Buffer.from(Array.from({ length }, () => below(256)));
  for (let round = 0; round < ROUNDS; round++) {
    const data = bytes(1 + below(6));
    const mask = bytes(1 + below(data.length));
    const part = { companyIdentifier: 76, dataPrefix: data.subarray(0, mask.length), mask };
    const filter = parseFilter({ manufacturerData: [part] });
    const [at, bit] = [below(data.length), 1 << below(8)];
    data[at] ^= bit;
    const report = reportOf('AA:00:00:00:00:01', { manufacturerData: { '004c': data.toString('hex') } });
    assert.equal(matchesAny([filter], report), (mask[at] & bit) === 0);
  }
});
