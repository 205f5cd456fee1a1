// Clients that openapi-generator makes from a running gateway's description, used with no base URL of their own.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { promisify } from 'node:util';
import { LAMP, startGateway } from './harness.js';

const GENERATOR = 'org.openapitools:openapi-generator-cli:7.27.0';

const folder = mkdtempSync(join(tmpdir(), 'gattway-clients-'));
let gateway;

const run = async (command, ...args) => (await promisify(execFile)(command, args, { maxBuffer: 1 << 26 })).stdout;

async function generate(language, ...options) {
  const output = join(folder, language);
  const generator = ['-XX:TieredStopAtLevel=1', '-jar', join(folder, 'openapi-generator-cli.jar'), 'generate'];
  await run('java', ...generator, '-i', `${gateway.url}/v3/api-docs`, '-g', language, '-o', output, ...options);
  return output;
}

before(async () => {
  gateway = await startGateway();
  const copy = [`-Dartifact=${GENERATOR}`, `-DoutputDirectory=${folder}`, '-Dmdep.stripVersion'];
  await run('mvn', '-B', '-q', 'dependency:copy', ...copy);
});

after(async () => {
  await gateway.stop();
  rmSync(folder, { recursive: true });
});

test('a TypeScript client scans, writes and reads', async () => {
  const source = await generate('typescript-fetch');
  const options = ['--ignoreConfig', '--strict', '--target', 'es2022', '--module', 'commonjs'];
  await run('node_modules/.bin/tsc', ...options, join(source, 'index.ts'));
  const { DevicesApi, ValuesApi } = createRequire(import.meta.url)(join(source, 'index.js'));
  const brightness = { device: LAMP, characteristic: 'fff2' };

  const [lamp] = await new DevicesApi().listDevices({ scan: '1s', name: 'lamp' });
  await new ValuesApi().writeCharacteristicShort({ ...brightness, valueToWrite: { hex: '2a' } });
  const value = await new ValuesApi().readCharacteristicShort(brightness);

  assert.equal(lamp.address, LAMP);
  assert.equal(value.hex, '2a');
});

test('a Java client scans, writes and reads', async () => {
  const project = await generate('java', '--library', 'native');
  const libraries = join(folder, 'classpath');
  const build = ['compile', 'dependency:build-classpath', `-Dmdep.outputFile=${libraries}`];
  await run('mvn', '-B', '-q', '-f', project, ...build);
  const classpath = `${join(project, 'target/classes')}:${readFileSync(libraries, 'utf8')}`;

  const printed = await run('java', '-cp', classpath, 'examples/client/DimLamp.java');

  assert.equal(printed, `${LAMP} has the brightness 40\n`);
  assert.equal((await gateway.call('GET', `/devices/${LAMP}/characteristics/fff2/value`)).hex, '40');
});
