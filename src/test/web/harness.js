// A real gateway, a proxy that can fail, and Chromium.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import net from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';

const PATIENCE_MS = 30_000;

const DEVICES = '--gattway.simulator.devices=src/main/resources/demo,src/test/web/devices';

export const STRAP = 'C0:FF:EE:00:00:01';
export const LAMP = 'C0:FF:EE:00:00:03';
export const HUB = 'C0:FF:EE:00:00:05';
export const TRAP = 'AA:00:00:00:00:66';

/** Starts the jar with the demo's devices and those of ./devices, unless the settings name others. */
export async function startGateway(...settings) {
  const state = mkdtempSync(join(tmpdir(), 'gattway-'));
  const gateway = await runGateway('java', [
    '-XX:TieredStopAtLevel=1',
    '-jar',
    'target/gattway.jar',
    '--server.port=0',
    '--gattway.radio=simulated',
    ...(settings.some((setting) => setting.includes('simulator.devices')) ? [] : [DEVICES]),
    `--gattway.data-dir=${state}`,
    ...settings,
  ]);
  return { ...gateway, stop: () => gateway.stop().then(() => rmSync(state, { recursive: true })) };
}

/** Runs a command that starts a gateway, and waits for the line that says where it is. */
export async function runGateway(command, args, options) {
  const process = spawn(command, args, { stdio: ['ignore', 'pipe', 'inherit'], ...options });
  const log = [];
  const port = await new Promise((resolve, reject) => {
    createInterface(process.stdout).on('line', (line) => {
      log.push(line);
      const found =
        /Gattway \d\S+ is ready with the simulated radio\. The dashboard is at http:\/\/127\.0\.0\.1:(\d+)\//.exec(
          line,
        );
      if (found) resolve(Number(found[1]));
    });
    process.on('exit', () => reject(new Error(`The gateway ended:\n${log.join('\n')}`)));
  });
  const url = `http://127.0.0.1:${port}`;
  return {
    port,
    url,
    log,
    async call(method, path, body) {
      const response = await fetch(`${url}/api/v1${path}`, { method, body: body && JSON.stringify(body) });
      const text = await response.text();
      assert.ok(response.ok, text);
      return text && JSON.parse(text);
    },
    async stop() {
      process.kill('SIGKILL');
      await once(process, 'exit');
    },
  };
}

/** A directory that lasts for one test. */
export function temporaryDirectory(t) {
  const path = mkdtempSync(join(tmpdir(), 'gattway-'));
  t.after(() => rmSync(path, { recursive: true }));
  return path;
}

/** Passes TCP on to a port, until it is told to cut or to swallow it. */
export async function startProxy(port) {
  const sockets = new Set();
  let open = true;
  const server = net.createServer((client) => {
    if (!open) return client.destroy();
    const upstream = net.connect(port, '127.0.0.1');
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => {});
      socket.on('close', () => {
        sockets.delete(socket);
        client.destroy();
        upstream.destroy();
      });
    }
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    open = false;
    sockets.forEach((socket) => socket.destroy());
  };
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    cut,
    aimAt: (other) => (port = other),
    mend: () => (open = true),
    swallow: () => sockets.forEach((socket) => socket.unpipe().resume()),
    stop() {
      cut();
      server.close();
    },
  };
}

export function startBrowser(...args) {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args });
}

/** A page for one test, which fails if the page throws or breaks its Content-Security-Policy. */
export async function openPage(t, browser, url, options = {}) {
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
  page.on('console', (message) => {
    if (/Content Security Policy|Trusted/.test(message.text())) faults.push(message.text());
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  if (url) await page.goto(url);
  return page;
}

/** Repeats a check until it passes. */
export async function eventually(check) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  }
}
