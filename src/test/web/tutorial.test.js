// The page of docs/getting-started.md, as it stands there, served from another origin.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import { test } from 'node:test';
import { openPage, startBrowser, startGateway } from './harness.js';

test('the page of the tutorial shows a live heart rate', async (t) => {
  const [, html] = /```html\n(.*?)```/s.exec(readFileSync('docs/getting-started.md', 'utf8'));
  const site = http.createServer((request, response) => {
    response.setHeader('Content-Type', 'text/html');
    response.end(html.replace('http://localhost:8080', gateway.url));
  });
  await once(site.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${site.address().port}`;
  const gateway = await startGateway(`--gattway.allowed-origins=${origin}`);
  const browser = await startBrowser();
  const page = await openPage(t, browser, origin);
  t.after(() => Promise.all([browser.close(), gateway.stop(), site.close()]));

  await page.getByText('Live').waitFor();
  await page.getByText(/^Heart rate: \d+$/).waitFor();
});
