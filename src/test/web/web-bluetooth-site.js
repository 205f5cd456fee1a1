// Somebody's existing Web Bluetooth page, on another origin than the gateway's, with the one tag added.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { openPage } from './harness.js';

/* global device */

export const TAG = 'AA:00:00:00:00:71';
export const TICKER = 'AA:00:00:00:00:72';

/** Serves `page(path)` for each path. Its `url` is to be allowed, and its `strangeUrl` is not. */
export async function startSite(page) {
  const server = createServer((request, response) => {
    response.setHeader('Content-Type', 'text/html');
    response.end(page(request.url));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return { url: `http://localhost:${port}`, strangeUrl: `http://127.0.0.1:${port}`, stop: () => server.close() };
}

/** Opens the page in a browser that has no Web Bluetooth. Its clock can be moved, and it has two global helpers. */
export async function openSite(t, browser, url) {
  const page = await openPage(t, browser);
  await page.context().addInitScript(() => {
    delete Navigator.prototype.bluetooth;
    delete globalThis.BluetoothUUID;
    globalThis.failureOf = async (work) => {
      try {
        await work();
        return 'no failure';
      } catch (error) {
        return error.name;
      }
    };
    globalThis.next = (target, type) => new Promise((heard) => target.addEventListener(type, heard, { once: true }));
  });
  await page.clock.install();
  await page.goto(url);
  return page;
}

/** Picks the device in the chooser, and leaves it as the global `device`. */
export async function choose(page, address, options) {
  const chosen = page.evaluate(async (options) => {
    globalThis.device = await navigator.bluetooth.requestDevice({ acceptAllDevices: true, ...options });
  }, options);
  await page.getByRole('button', { name: address }).click();
  await chosen;
}

export async function connect(page, address, optionalServices) {
  await choose(page, address, { optionalServices });
  await page.evaluate(async () => void (await device.gatt.connect()));
}
