import { toHex } from '../../client/bytes.js';

/**
 * @typedef {object} Line
 * @property {'text' | 'binary' | 'sent' | 'note' | 'loss'} kind The first two have been received.
 * @property {string} at
 * @property {number[]} bytes with the line ending. Those of a text line may still grow.
 * @property {string} [words] what is shown in place of the bytes
 */

export const MAX_LINES = 2000;
export const MAX_LINE_BYTES = 1000;

const LF = 0x0a;
const CR = 0x0d;
/* eslint-disable no-control-regex */
/** The controls that text for a terminal does not have. It may have bells, backspaces, tabs, line ends and escapes. */
const ODD_CONTROL = /[\0-\x06\x0b\x0c\x0e-\x1a\x1c-\x1f]/;
/** ANSI's commands for colours and the cursor. */
const ANSI_SEQUENCE = /\x1b\[[0-?]*[ -/]*[@-~]/g;
/* eslint-enable no-control-regex */
/** What could hide or reorder text. Tabs, and the joiners that emoji and some scripts need, cannot. */
const INVISIBLE = /(?![\t\u200c\u200d])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** What has passed through a terminal, as lines. Packets may end anywhere, even within a character. */
export class Transcript {
  /** @type {Line[]} */
  lines = [];
  dropped = 0;
  /** @type {?Line} The text line that received the last byte, unless bytes may have been lost since. */
  #receiving = null;

  /**
   * @param {Uint8Array} packet
   * @param {string} at
   */
  receive(packet, at) {
    if (!isText([...decode(this.#receiving?.bytes ?? []).unfinished, ...packet])) {
      this.#receiving = null;
      if (!isText([...packet])) {
        this.#add({ kind: 'binary', at, bytes: [...packet] });
        return;
      }
    }
    for (const byte of packet) {
      if (!this.#receiving || !this.#continues(this.#receiving, byte)) {
        this.#receiving = this.#add({ kind: 'text', at, bytes: [] });
      }
      this.#receiving.bytes.push(byte);
    }
  }

  /**
   * @param {Uint8Array} bytes
   * @param {string} typed
   * @param {string} at
   */
  sent(bytes, typed, at) {
    this.#add({ kind: 'sent', at, bytes: [...bytes], words: typed });
  }

  /**
   * @param {'note' | 'loss'} kind
   * @param {string} words
   * @param {string} at
   */
  remark(kind, words, at) {
    this.#add({ kind, at, bytes: [], words });
  }

  /** Says that bytes may be missing here, so that what follows is not joined to what came before. */
  cut() {
    this.#receiving = null;
  }

  clear() {
    this.lines = [];
    this.dropped = 0;
  }

  /**
   * @param {Line} line
   * @param {number} byte
   */
  #continues(line, byte) {
    const last = line.bytes.at(-1);
    if ((byte & 0xc0) === 0x80 || (last === CR && byte === LF)) {
      return true;
    }
    return last !== CR && last !== LF && line === this.lines.at(-1) && line.bytes.length < MAX_LINE_BYTES;
  }

  /** @param {Line} line */
  #add(line) {
    if (this.lines.push(line) > MAX_LINES) {
      this.lines.shift();
      this.dropped++;
    }
    return line;
  }
}

/**
 * A line as harmless text, and the hex of those bytes of it that are no text.
 * @param {Line} line
 */
export function readable({ kind, bytes, words }) {
  if (words !== undefined) {
    return { text: words.split('\n').map(harmless).join('\n'), hex: '' };
  }
  const { text, unfinished } = kind === 'text' ? decode(bytes) : { text: '', unfinished: bytes };
  const shown = harmless(text.replace(/[\r\n]+$/, '').replace(ANSI_SEQUENCE, ''));
  return { text: shown, hex: toHex(Uint8Array.from(unfinished)) };
}

/** @param {string} text */
function harmless(text) {
  return text.replace(INVISIBLE, (character) => {
    const code = Number(character.codePointAt(0));
    // Unicode has a picture of each ASCII control.
    return code < 0x20 ? String.fromCodePoint(0x2400 + code) : `\\u{${code.toString(16)}}`;
  });
}

/** @param {number[]} bytes which may end within a character */
function isText(bytes) {
  try {
    // C strings come with their zeros.
    return !ODD_CONTROL.test(decode(bytes).text.replace(/(?<=[^\0]{2})\0+$/, ''));
  } catch {
    return false;
  }
}

/**
 * Throws unless the bytes are UTF-8, as far as they go.
 * @param {number[]} bytes
 */
function decode(bytes) {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const text = decoder.decode(Uint8Array.from(bytes), { stream: true });
  return { text, unfinished: bytes.slice(new TextEncoder().encode(text).length) };
}
