// The manual's links, and its shell examples, each page against a demo gateway of its own.
// One page: node --test --test-name-pattern=docs/firmware.md src/test/web/manual.test.js
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import http from 'node:http';
import { dirname, join, resolve } from 'node:path';
import { describe, test } from 'node:test';
import { runGateway, temporaryDirectory } from './harness.js';
import { parsePage } from './manual-parser.js';
import { makeWorkplace, runExamples } from './manual-runner.js';

const DOCS = readdirSync('docs')
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const PAGES = new Map(['README.md', ...DOCS].map((path) => [path, readPage(path)]));

function readPage(path) {
  try {
    return parsePage(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new Error(`${path}: ${error.message}`, { cause: error });
  }
}

function assertNone(faults) {
  if (faults.length) assert.fail(faults.join('\n'));
}

function leadsSomewhere(from, target) {
  const [file, anchor] = target.split('#').map(decodeURIComponent);
  const path = file ? join(dirname(from), file) : from;
  if (!existsSync(path)) return false;
  return anchor === undefined || !path.endsWith('.md') || (PAGES.get(path) ?? readPage(path)).anchors.has(anchor);
}

test('every link leads somewhere, and the README lists every page', () => {
  const broken = [...PAGES].flatMap(([path, { links }]) =>
    links
      .filter(({ target }) => !leadsSomewhere(path, target))
      .map(({ line, target }) => `${path}:${line}: ${target} leads nowhere.`),
  );
  const listed = PAGES.get('README.md').links.filter(({ inTable }) => inTable);
  const unlisted = DOCS.filter((path) => !listed.some(({ target }) => target === path));
  assertNone([...broken, ...unlisted.map((path) => `README.md: No table lists ${path}.`)]);
});

let lastStart = Promise.resolve();

/** Gateways start one at a time, which leaves a core to the pages that run. The first makes the launcher's archive. */
function startDemo(work, settings) {
  const launch = [resolve('target/gattway.jar'), resolve('target/launch')];
  const demo = ['--spring.profiles.active=demo', '--server.port=0', `--gattway.data-dir=${join(work, '../data')}`];
  const options = { cwd: work, env: { ...process.env, JAVA_OPTS: '-XX:TieredStopAtLevel=1' } };
  const start = lastStart.then(() => runGateway(resolve('deploy/launch'), [...launch, ...demo, ...settings], options));
  lastStart = start.catch(() => {});
  return start;
}

describe('the examples', { concurrency: 3 }, () => {
  for (const [path, page] of PAGES) {
    if (!page.examples.length) continue;
    test(path, async (t) => {
      const work = makeWorkplace(temporaryDirectory(t), page);
      const gateway = await startDemo(work, page.settings);
      try {
        const faults = await runExamples(page, { work, port: gateway.port });
        assertNone(faults.map(({ line, message }) => `${path}:${line}: ${message}`));
      } finally {
        await gateway.stop();
      }
    });
  }
});

describe('the runner', () => {
  const ANSWER = '{"id":"k3x9a1zq-19","at":"2026-12-21T16:15:02.114Z","hex":"2a"}';

  async function startServer(t) {
    const server = http.createServer((request, response) => {
      server.requests++;
      if (request.url === '/') response.end('{"id":"m0000abc-7","at":"2027-01-01T00:00:00Z","hex":"2a"}');
      else response.writeHead(404).end('{"code":"not-found"}');
    });
    server.requests = 0;
    await once(server.listen(0, '127.0.0.1'), 'listening');
    t.after(() => server.close());
    return server;
  }

  /** The block's first line is line 3 of its page. */
  async function faultsOf(t, language, block, options) {
    const page = parsePage(`# Title\n\`\`\`${language}\n${block}\n\`\`\`\n`);
    const work = makeWorkplace(temporaryDirectory(t), page);
    const { port } = (await startServer(t)).address();
    return runExamples(page, { work, port, ...options });
  }

  for (const [name, language, block] of [
    ['other times and ids', 'console', `$ curl \\\n  localhost:8080\n${ANSWER}`],
    ['a table with other times', 'console', '$ echo "a   1s ago  b"\na  now  b'],
    ['what is left out', 'console', '$ seq 10 14\n…\n12\n1…\n…'],
    ['a problem that is shown', 'console', '$ curl localhost:8080/missing\n{"code":"not-found"}'],
    ["a job's output further down", 'console', "$ echo 'a\nb' &\n$ wait\na\nb"],
    ['jobs that end well or are killed', 'sh', 'true &\nwait $!\nsleep 60 &\nsleep 0.1; kill $!\nwait\nls examples/'],
  ]) {
    test(`accepts ${name}`, async (t) => assert.deepEqual(await faultsOf(t, language, block), []));
  }

  for (const [name, language, block, message, options] of [
    ['a command that fails', 'sh', 'true\nfalse\ntrue', /ended with 1/],
    ['a failure in a pipeline', 'sh', 'true\nfalse | cat', /ended with 1/],
    ['a failure in a substitution', 'sh', 'true\necho "$(false)"', /ended with 1/],
    ['a failure in a background job', 'sh', 'true\nfalse | cat &\nsleep 0.1\nwait', /background job ended with 1/],
    ['a job that nothing waits for', 'sh', 'true\nls missing &', /background job ended with 2/],
    ['an error status', 'sh', 'true\ncurl localhost:8080/missing | cat &\nwait', /status 404/],
    ['a problem that is not shown', 'console', '$ true\n$ curl localhost:8080/missing\n…', /status 404/],
    ['other output', 'console', `$ curl localhost:8080\n${ANSWER.replace('2a', '2b')}`, /not what the page shows/],
    ['more output', 'console', '$ seq 2\n1', /not what the page shows/],
    ['a command that needs a mark', 'sh', 'true\nmvn --version', /not run: REASON/],
    ['an early exit', 'sh', 'true\nexit\ntrue', /ended early/],
    ['a command that does not end', 'sh', 'true\nsleep 60', /does not end/, { patienceMs: 2000 }],
  ]) {
    test(`finds ${name}`, async (t) => {
      const [fault] = await faultsOf(t, language, block, options);
      assert.match(fault?.message ?? 'no fault', message);
      assert.equal(fault.line, 4);
    });
  }

  test('keeps curl and gattway from another server', async (t) => {
    const other = await startServer(t);
    const url = `http://127.0.0.1:${other.address().port}`;
    const faults = await faultsOf(t, 'sh', `curl ${url}\nGATTWAY_URL=${url} gattway adapters`);
    assert.deepEqual(
      faults.map(({ line }) => line),
      [3, 4],
    );
    assert.equal(other.requests, 0);
  });
});
