// Runs a page's examples in one bash, with the stand-ins of ./manual-shell, and compares what they print.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import { join, resolve } from 'node:path';
import { textOf } from './manual-parser.js';

const SHELL = resolve('src/test/web/manual-shell');
const REACHABLE = ['examples', 'tools', 'src', 'target'];
const REFUSED = 'sudo apt systemctl docker kubectl mvn npm mosquitto_pub mosquitto_sub mosquitto_rr'.split(' ');
const DEAD_END_STATUS = 599;

const LEFT_OUT = '…';
/** What differs from run to run. Where a page shows one of these, the output may have any other of its kind. */
const MASKS = [
  String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?Z`, // a time
  String.raw`(?<= {2})(?:now|\d+s ago)\b`, // a time in a table
  String.raw`(?<![\w-])[0-9a-z]{4,8}-\d+(?![\w-])`, // an event's id
  ' {2,}', // a table's padding
];

/** Makes the directory in which a page runs, inside a temporary one. */
export function makeWorkplace(directory, page) {
  const work = join(directory, 'work');
  mkdirSync(work);
  for (const name of REACHABLE) symlinkSync(resolve(name), join(work, name));
  for (const { name, text } of page.files) writeFileSync(join(work, name), text);
  return work;
}

/** Gives the faults of a page's examples, each as `{line, message}`. */
export async function runExamples(page, { work, port, patienceMs = 120_000 }) {
  const records = join(work, '../records');
  mkdirSync(records);
  const record = (name) => (existsSync(join(records, name)) ? readFileSync(join(records, name), 'utf8') : '');
  const withPort = (text) => text.replace(/\b(localhost|127\.0\.0\.1):8080\b/g, `$1:${port}`);
  const commands = page.examples.flat();
  const printed = (command) => record(`output-${firstLine(command)}`);

  writeFileSync(join(records, 'page.bash'), withPort(scriptOf(commands)));
  const { status, late } = await runScript({ work, records, port, patienceMs });
  const reached = Number(record('line'));

  const faults = [];
  const blame = (line, message) => {
    const command = commands.findLast((command) => firstLine(command) <= line) ?? commands[0];
    faults.push({ line, message: withOutput(message, printed(command)) });
  };
  const groups = page.examples.flatMap(groupsOf);
  for (const [, number, kind, detail] of record('notes').matchAll(/^(\d+) (\w+) (.*)$/gm)) {
    const line = Number(number);
    const group = groups.findLast(([first]) => firstLine(first) <= line);
    if (kind === 'failed') blame(line, detail);
    else if (Number(detail) === DEAD_END_STATUS)
      blame(line, "curl was aimed at something other than the test's gateway.");
    else if (Number(detail) >= 400 && !showsProblem(group)) blame(line, `curl got the status ${detail}.`);
  }
  const finished = existsSync(join(records, 'finished'));
  if (late) blame(Math.min(reached, lastLine(commands)), 'A command or a background job does not end.');
  else if (!finished && !faults.length) blame(reached, `The shell ended early, with ${status}.`);

  for (const group of groups) {
    if (!group[0].shown || (!finished && lastLine(group) >= reached)) continue;
    const output = group.map(printed).join('\n');
    const shown = group.flatMap((command) => command.shown).map(({ line, text }) => ({ line, text: withPort(text) }));
    const line = firstDifference(shown, output, lastLine(group));
    if (line) faults.push({ line, message: withOutput('The output is not what the page shows.', output) });
  }
  return faults.sort((a, b) => a.line - b.line);
}

const firstLine = (command) => command.source[0].line;
const lastLine = (commands) => commands.at(-1).source.at(-1).line;
const withOutput = (message, output) => `${message} It printed:\n${output.trim().slice(-3000) || '(nothing)'}`;

/** Each command stays on its line of the page, and prints into a file of its own. */
function scriptOf(commands) {
  const lines = Array(lastLine(commands)).fill('');
  for (const command of commands) {
    for (const { line, text } of command.source) lines[line - 1] = text;
    const first = firstLine(command);
    lines[first - 1] = `exec >> "$MANUAL_RECORDS/output-${first}" 2>&1; ${lines[first - 1]}`;
  }
  lines[0] = `source '${SHELL}/prelude.bash'`;
  return [...lines, 'wait', ': > "$MANUAL_RECORDS/finished"', ''].join('\n');
}

async function runScript({ work, records, port, patienceMs }) {
  const bin = join(records, 'bin');
  mkdirSync(bin);
  for (const name of ['curl', 'gattway']) symlinkSync(join(SHELL, name), join(bin, name));
  for (const name of REFUSED) symlinkSync(join(SHELL, 'refuse'), join(bin, name));

  const deadEnd = http.createServer((request, response) => response.writeHead(DEAD_END_STATUS).end());
  await once(deadEnd.listen(0, '127.0.0.1'), 'listening');
  const bash = spawn('bash', [join(records, 'page.bash')], {
    cwd: work,
    stdio: 'ignore',
    detached: true,
    env: {
      PATH: `${bin}:${process.env.PATH}`,
      HOME: work,
      LANG: 'C.UTF-8',
      GATTWAY_URL: `http://localhost:${port}`,
      // If an example starts the jar or the doctor, it takes no port and no Bluetooth from this machine.
      SERVER_PORT: '0',
      DBUS_SYSTEM_BUS_ADDRESS: `unix:path=${records}/no-bus`,
      MANUAL_ROOT: resolve(),
      MANUAL_RECORDS: records,
      MANUAL_PORT: port,
      MANUAL_DEAD_END: deadEnd.address().port,
      MANUAL_CURL: execFileSync('which', ['curl'], { encoding: 'utf8' }).trim(),
    },
  });
  const timer = setTimeout(() => bash.kill('SIGKILL'), patienceMs);
  try {
    const [status] = await once(bash, 'exit');
    return { status, late: bash.killed };
  } finally {
    clearTimeout(timer);
    endGroup(bash.pid);
    deadEnd.close();
  }
}

function endGroup(leader) {
  try {
    process.kill(-leader, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/**
 * The commands whose output is compared as one. A background job's output may be shown further down, so a block that
 * has one is compared as a whole, with each command's output in the order of the commands.
 */
function groupsOf(commands) {
  const hasJob = commands.some(({ source }) => /(?<!&)&(\s|$)/.test(textOf(source)));
  return hasJob ? [commands] : commands.map((command) => [command]);
}

const showsProblem = (group) => group.some(({ shown = [] }) => /"(code|detail|status)":/.test(textOf(shown)));

/** The line of the page at which the output stops matching, if it does. Blank lines do not count. */
function firstDifference(shown, output, commandLine) {
  const lines = output
    .split('\n')
    .map((text) => text.trimEnd())
    .filter(Boolean);
  const expected = shown.filter(({ text }) => text.trim());
  // How many lines of the output the page may have accounted for so far, in rising order.
  let counts = [0];
  for (const { line, text } of expected) {
    if (text.trim() === LEFT_OUT) {
      counts = [...Array(lines.length + 1).keys()].slice(counts[0]);
    } else {
      const pattern = patternOf(text.trimEnd());
      counts = counts.filter((count) => count < lines.length && pattern.test(lines[count])).map((count) => count + 1);
    }
    if (!counts.length) return line;
  }
  return counts.includes(lines.length) ? undefined : (expected.at(-1)?.line ?? commandLine);
}

function patternOf(text) {
  const token = new RegExp([...MASKS.map((mask) => `(${mask})`), '.'].join('|'), 'gs');
  const pattern = text.replace(token, (part, ...groups) => {
    const mask = MASKS.find((mask, index) => groups[index] !== undefined);
    return mask ?? (part === LEFT_OUT ? '.*' : part.replace(/[\\^$.*+?()[\]{}|]/, '\\$&'));
  });
  return new RegExp(`^${pattern}$`);
}
