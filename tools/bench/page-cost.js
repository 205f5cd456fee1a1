// Prints the bytes and the main thread's CPU time that one page of the dashboard takes.
// Arguments: PORT LINK DEVICES SECONDS
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const [port, link, devices, seconds] = process.argv.slice(2);

// The browser's own count of bytes would cost its main thread some work for each message.
let bytes = 0;
const proxy = net.createServer((client) => {
  const gateway = net.connect(Number(port), '127.0.0.1');
  gateway.on('data', (chunk) => (bytes += chunk.length));
  [client, gateway].forEach((socket) => socket.on('error', () => {}));
  client.pipe(gateway).pipe(client);
});
await once(proxy.listen(0, '127.0.0.1'), 'listening');

const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
page.on('pageerror', (error) => {
  console.error(error);
  process.exitCode = 1;
});
const devTools = await page.context().newCDPSession(page);
await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });

async function sample() {
  const { metrics } = await devTools.send('Performance.getMetrics');
  return { bytes, busy: metrics.find(({ name }) => name === 'TaskDuration').value, at: performance.now() / 1000 };
}

await page.goto(`http://127.0.0.1:${proxy.address().port}/#${link}`);
await page.getByText(`${devices} devices`).first().waitFor({ timeout: 60_000 });
await setTimeout(Math.min(15, seconds) * 1000);
const before = await sample();
await setTimeout(seconds * 1000);
const after = await sample();

const rate = (name) => (after[name] - before[name]) / (after.at - before.at);
console.log(
  `#${link}: ${Math.round(rate('bytes') / 1000)} KB/s, ${(rate('busy') * 100).toFixed(1)}% of the main thread`,
);
await browser.close();
process.exit();
