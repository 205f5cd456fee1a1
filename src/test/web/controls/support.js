// What the tests of the controls and of the hosted peripherals share: a gateway with tokens, and pages signed in to it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { parse } from '../../../main/web/client/json.js';
import { LAMP, openPage, startBrowser, startGateway } from '../harness.js';

const TOKENS = { admin: {}, read: { scope: 'read' }, limited: { devices: LAMP } };
const secretOf = (name) => `${name}-0123456789abcdef`;

const SCREENS = [
  ['dark', { width: 360, height: 740 }],
  ['light', { width: 1400, height: 900 }],
];

export const button = (within, name) => within.getByRole('button', { name, exact: true });

export async function startSite(...settings) {
  const tokens = Object.entries(TOKENS).flatMap(([name, fields], i) =>
    Object.entries({ scope: 'admin', secret: secretOf(name), ...fields }).map(
      ([field, value]) => `--gattway.tokens[${i}].${field}=${value}`,
    ),
  );
  const [gateway, browser] = await Promise.all([
    startGateway('--gattway.simulator.adapters=2', ...tokens, ...settings),
    startBrowser(),
  ]);
  return {
    /** Calls the API as another client. A body that is text goes as it is. */
    async call(method, path, body) {
      const response = await fetch(`${gateway.url}/api/v1${path}`, {
        method,
        headers: { Authorization: `Bearer ${secretOf('admin')}` },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      });
      const text = await response.text();
      assert.ok(response.ok, text);
      return response.headers.get('Content-Type')?.includes('json') ? parse(text) : text;
    },
    async open(t, link, { token = 'admin', prepare, ...options } = {}) {
      const page = await openPage(t, browser, undefined, options);
      await page.addInitScript((secret) => sessionStorage.setItem('gattway.token', secret), secretOf(token));
      await prepare?.(page);
      await page.goto(`${gateway.url}/#/${link}`);
      return page;
    },
    stop: () => Promise.all([gateway.stop(), browser.close()]),
  };
}

/** The name and the text of the file that a button saves. */
export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
}

/** Fails if, on any screen, axe finds fault with what the selector names, or if anything must be scrolled sideways. */
export async function assertUsable(page, selector) {
  if (!(await page.evaluate(() => 'axe' in globalThis))) await page.evaluate(axe.source);
  for (const [colorScheme, viewport] of SCREENS) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const { violations } = await page.evaluate((part) => globalThis.axe.run(part), selector);
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
      [],
    );
    const tooWide = (parts) =>
      parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className);
    assert.deepEqual(await page.locator(`.detail, ${selector}`).evaluateAll(tooWide), []);
  }
}
