// The terminal's parts that need no browser.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { findSerialPort } from '../../main/web/dashboard/attributes/serial-ports.js';
import { MAX_LINE_BYTES, MAX_LINES, readable, Transcript } from '../../main/web/dashboard/terminal/transcript.js';

const AT = '2026-01-01T12:00:00.000Z';
const hex = (digits) => Buffer.from(digits, 'hex');
const shown = ({ lines }) => lines.map(readable).map(({ text, hex }) => text + (hex && `<${hex}>`));

function receiving(...packets) {
  const transcript = new Transcript();
  packets.forEach((packet) => transcript.receive(Buffer.from(packet), AT));
  return transcript;
}

/** Gives whole numbers below its argument. */
function seeded(seed) {
  return (bound) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
}

function cutUp(bytes, below) {
  const packets = [];
  for (let start = 0; start < bytes.length; start += packets.at(-1).length) {
    packets.push(bytes.subarray(start, start + 1 + below(20)));
  }
  return packets;
}

test('text gives the same lines wherever its packets end', () => {
  const letters = ['a', ' ', '\t', 'é', '€', '😀', '<'];
  for (let seed = 1; seed <= 300; seed++) {
    const below = seeded(seed);
    const line = () => Array.from({ length: 1 + below(30) }, () => letters[below(letters.length)]).join('');
    const lines = Array.from({ length: 1 + below(5) }, line);
    const text = lines.map((each) => `\x1b[32m${each}\x1b[0m${['\n', '\r', '\r\n'][below(3)]}`).join('');
    assert.deepEqual(shown(receiving(...cutUp(Buffer.from(text), below))), lines, `seed ${seed}`);
  }
});

test('any bytes are all kept, in order, and show no control character', () => {
  const common = [0x00, 0x0a, 0x0d, 0x1b, 0x41, 0x5b, 0x7f, 0x80, 0xae, 0xc2, 0xe2, 0xf0];
  for (let seed = 1; seed <= 500; seed++) {
    const below = seeded(seed);
    const bytes = Buffer.from(Array.from({ length: 60 }, () => (below(9) ? common[below(common.length)] : below(256))));
    const transcript = receiving(...cutUp(bytes, (bound) => below(seed % 2 ? bound : 2)));
    assert.deepEqual(Buffer.from(transcript.lines.flatMap((line) => line.bytes)), bytes, `seed ${seed}`);
    assert.doesNotMatch(shown(transcript).join(''), /(?!\t)[\p{Cc}\u202e]/u, `seed ${seed}`);
  }
});

test('binary shows as hex, and controls as their pictures', () => {
  assert.deepEqual(shown(receiving('ok', hex('0a01ff'), hex('01'), 'ok\0\0')), ['ok', '<0a01ff>', '<01>', 'ok␀␀']);
  assert.deepEqual(shown(receiving('a\b\x07\x1b]0;b\u202ec')), ['a␈␇␛]0;b\\u{202e}c']);
  assert.deepEqual(shown(receiving(hex('41e282'), 'B')), ['A<e282>', 'B']);
});

test('a character is joined across a sent line, and never across a loss', () => {
  const interrupted = receiving(hex('41e282'));
  interrupted.sent(Buffer.from('x\n'), 'x', AT);
  interrupted.receive(hex('ac42'), AT);
  assert.deepEqual(shown(interrupted), ['A€', 'x', 'B']);

  const cut = receiving(hex('41e282'));
  cut.cut();
  cut.receive(hex('ac42'), AT);
  assert.deepEqual(shown(cut), ['A<e282>', '<ac42>']);
});

test('lines are bounded in number and in length', () => {
  const many = receiving(...Array.from({ length: MAX_LINES + 5 }, (_, i) => `${i}\n`));
  assert.deepEqual([many.lines.length, many.dropped, shown(many)[0]], [MAX_LINES, 5, '5']);
  const endless = receiving(...Array(MAX_LINE_BYTES).fill('€'));
  assert.deepEqual(
    shown(endless).map((line) => line.length),
    [334, 334, 332],
  );
});

test('a serial port is found by its UUIDs and properties, and never guessed among twins', () => {
  const nordic = (part) => `6e40000${part}-b5a3-f393-e0a9-e50e24dcca9e`;
  const service = (uuid, ...parts) => ({
    uuid,
    characteristics: parts.map(([uuid, ...properties]) => ({ uuid, properties })),
  });
  const ends = (...services) => {
    const port = findSerialPort({ services });
    return port && [port.input?.uuid, port.output?.uuid];
  };
  const uart = service(nordic(1), [nordic(2), 'write'], [nordic(3), 'notify']);
  const both = ['ffe1', 'write-without-response', 'notify'];
  const unchosen = [undefined, undefined];

  assert.deepEqual(ends(uart), [nordic(2), nordic(3)]);
  assert.deepEqual(ends(service(nordic(1), [nordic(2), 'indicate'], [nordic(3), 'write'])), [nordic(3), nordic(2)]);
  assert.deepEqual(ends(service('ffe0', both, ['ffe2', 'write'])), ['ffe1', 'ffe1']);
  assert.deepEqual(ends(service('ffe0', ['ffe1', 'notify'], ['ffe2', 'write'])), ['ffe2', 'ffe1']);
  assert.deepEqual(ends(service('ffe0', both, both)), unchosen);
  assert.deepEqual(ends(uart, uart), unchosen);
  assert.deepEqual(ends(uart, service('ffe0', both)), unchosen);
  assert.equal(ends(service('ffe0', ['ffe1', 'notify']), service('fff0', both)), undefined);
});
