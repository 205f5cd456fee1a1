import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { eventually, HUB, openPage, startBrowser, startGateway, startProxy, TRAP } from './harness.js';

const ECHO = `/devices/${TRAP}/characteristics/eee1`;

let gateway, browser;
before(async () => ([gateway, browser] = await Promise.all([startGateway(), startBrowser()])));
after(() => Promise.all([gateway.stop(), browser.close()]));

/** A page with the globals `client`, `events` and `listen`, whose clock the test may move. */
async function open(t, target = gateway) {
  const proxy = await startProxy(target.port);
  t.after(proxy.stop);
  const page = await openPage(t, browser);
  await page.clock.install();
  await page.goto(`${proxy.url}/examples/heart-rate.html`);
  await page.evaluate(async () => {
    const { Gateway } = await import('/gattway.js');
    globalThis.client = new Gateway();
    globalThis.events = [];
    globalThis.listen = (path, options) => client.subscribe(path, (event) => events.push(event), options);
  });
  const story = () => page.evaluate(() => events.map((event) => event.hex ?? event.reason ?? event.code ?? event.type));
  const expectStory = (...expected) => eventually(async () => assert.deepEqual(await story(), expected));
  const waitFor = (state) => eventually(async () => assert.equal(await page.evaluate(() => client.state), state));
  return { page, proxy, story, expectStory, waitFor };
}

/* global client, events, listen */

test('calls keep their order, their digits and their problems', async (t) => {
  const { page, expectStory } = await open(t);
  const result = await page.evaluate(
    async ([path, hub]) => {
      await listen(path);
      const view = new DataView(Uint8Array.of(9, 2, 9).buffer, 1, 1);
      await Promise.all([Uint8Array.of(1), view, { text: 'c' }].map((value) => client.write(path, value)));
      await client.write(path, { value: 2n ** 64n - 1n, format: 'uint64' });
      const ambiguous = await client.read(`/devices/${hub}/characteristics/2a19`).catch((error) => error);
      return {
        big: String((await client.read(path, { format: 'uint64' })).decoded.value),
        problem: [ambiguous.name, ambiguous.code, ambiguous.problem.candidates.length],
        misuse: await client.write(path, 5).catch((error) => error.name),
      };
    },
    [ECHO, HUB],
  );
  assert.deepEqual(result, {
    big: '18446744073709551615',
    problem: ['GatewayError', 'ambiguous-attribute', 2],
    misuse: 'TypeError',
  });
  await expectStory('subscribed', '01', '02', '63', 'ffffffffffffffff');
});

test('a stream resumes with nothing lost or repeated, and one with no position reports a gap', async (t) => {
  const { page, proxy, expectStory, waitFor } = await open(t);
  await page.evaluate(async (path) => void (await listen(path)), ECHO);
  await gateway.call('PUT', `${ECHO}/value`, { hex: '01' });
  await expectStory('subscribed', '01');
  proxy.cut();
  await waitFor('offline');
  await gateway.call('PUT', `${ECHO}/value`, { hex: '02' });
  proxy.mend();
  await expectStory('subscribed', '01', 'subscribed', '02');

  await page.evaluate(async () => {
    await client.close();
    events.length = 0;
    await listen('/events', { type: 'pairing' });
  });
  proxy.cut();
  await waitFor('offline');
  proxy.mend();
  await expectStory('not-resumed');
});

test('a write that is cut off has an unknown outcome, and one in an outage is not sent', async (t) => {
  const { page, proxy } = await open(t);
  await page.evaluate(async (path) => {
    globalThis.attempt = () => client.write(path, { hex: '01' }, { timeout: '1s' }).catch((error) => error.outcome);
    await client.read(path);
  }, ECHO);
  proxy.swallow();
  await page.evaluate(() => void (globalThis.pending = globalThis.attempt()));
  proxy.cut();
  assert.equal(await page.evaluate(() => globalThis.pending), 'unknown');
  assert.equal(await page.evaluate(() => globalThis.attempt()), 'not-sent');
});

test('a socket that has gone silent is replaced', async (t) => {
  const { page, proxy, expectStory } = await open(t);
  await page.evaluate(async (path) => void (await listen(path)), ECHO);
  await expectStory('subscribed');
  proxy.swallow();
  await gateway.call('PUT', `${ECHO}/value`, { hex: '03' });
  await page.clock.runFor(31_000);
  await expectStory('subscribed', 'subscribed', '03');
});

test('after a restart of the gateway a stream goes on with a gap, unless its table has changed', async (t) => {
  let restarting = await startGateway();
  t.after(() => restarting.stop());
  const { page, proxy, story } = await open(t, restarting);
  await page.evaluate(
    async ([path, hub]) => {
      await listen(path);
      await listen(`/devices/${hub}/characteristics/2a19:1`, { layout: (await client.services(hub)).layout });
    },
    [ECHO, HUB],
  );
  await restarting.stop();
  restarting = await startGateway('--gattway.simulator.devices=src/test/web/devices,src/test/web/new-firmware');
  proxy.aimAt(restarting.port);
  await page.clock.runFor(10_000);
  await eventually(async () => {
    assert.deepEqual((await story()).slice(2).sort(), ['id-expired', 'layout-changed', 'subscribed']);
  });
  assert.equal(await page.evaluate(() => events.find((event) => event.code).fatal), true);
});
