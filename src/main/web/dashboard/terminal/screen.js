import { toHex } from '../../client/bytes.js';
import { fill, h, setText } from '../../client/dom.js';
import { menu } from '../common/widgets.js';
import { counted, spaced, timeOf } from '../common/words.js';
import { saveCsv } from '../history/csv.js';
import { readable, Transcript } from './transcript.js';

/** @import {Line} from './transcript.js' */

const PAINT_MS = 50;
/** Within so many pixels of the end, the screen follows new lines. */
const NEAR_END = 8;

/** Shows a transcript, and clears and saves it. */
export class Screen {
  #transcript = new Transcript();
  /** @type {Map<Line, {row: HTMLElement, length: number}>} With the number of bytes that each row shows. */
  #rows = new Map();
  #paintDue = false;
  #followsEnd = true;
  #view = menu('Show the lines as', [
    ['text', 'Text'],
    ['hex', 'Hex'],
  ]);
  #count = h('span', { className: 'count' });
  element = h('div', { className: 'screen', role: 'log', ariaLabel: 'Lines', tabIndex: 0 });

  /** @param {() => string} path of the characteristic that the lines come from */
  constructor(path) {
    const clear = h('button', { className: 'quiet' }, 'Clear');
    const save = h('button', { className: 'quiet' }, 'Save CSV');
    clear.onclick = () => this.update((transcript) => transcript.clear());
    save.onclick = () => saveCsv(path(), this.#entries());
    this.#view.onchange = () => {
      this.#rows.forEach(({ row }, line) => this.#draw(line, row));
      this.#follow();
    };
    this.element.onscroll = () => {
      const { scrollHeight, scrollTop, clientHeight } = this.element;
      this.#followsEnd = scrollHeight - scrollTop - clientHeight < NEAR_END;
    };
    // A page that comes back from behind another has lost its scroll position.
    new ResizeObserver(() => this.#follow()).observe(this.element);
    this.tools = h('div', { className: 'line log-tools' }, this.#view, this.#count, clear, save);
  }

  get isEmpty() {
    return this.#transcript.lines.length === 0;
  }

  /** @param {(transcript: Transcript) => void} change */
  update(change) {
    change(this.#transcript);
    if (!this.#paintDue) {
      this.#paintDue = true;
      setTimeout(() => this.#paint(), PAINT_MS);
    }
  }

  #paint() {
    const { lines, dropped } = this.#transcript;
    this.#paintDue = false;
    for (const [line, { row }] of this.#rows) {
      if (line === lines[0]) {
        break;
      }
      row.remove();
      this.#rows.delete(line);
    }
    for (const line of lines) {
      const drawn = this.#rows.get(line);
      if (drawn?.length !== line.bytes.length) {
        const row = drawn?.row ?? this.element.appendChild(h('div', { className: line.kind, title: timeOf(line.at) }));
        this.#draw(line, row);
        this.#rows.set(line, { row, length: line.bytes.length });
      }
    }
    setText(this.#count, dropped > 0 ? `${counted(dropped, 'earlier line')} dropped` : '');
    this.#follow();
  }

  /**
   * @param {Line} line
   * @param {HTMLElement} row
   */
  #draw(line, row) {
    const asHex = this.#view.value === 'hex' && line.bytes.length > 0;
    const { text, hex } = asHex ? { text: '', hex: hexOf(line) } : readable(line);
    fill(row, text, hex && h('code', {}, spaced(hex)));
  }

  #follow() {
    if (this.#followsEnd) {
      this.element.scrollTop = this.element.scrollHeight;
    }
  }

  #entries() {
    const { lines, dropped } = this.#transcript;
    const entries = lines.map((line) => ({
      at: line.at,
      type: line.kind,
      hex: hexOf(line),
      note: readable(line).text,
    }));
    const note = `${counted(dropped, 'earlier line')} did not fit in the terminal`;
    return dropped > 0 ? [{ at: lines[0].at, type: 'loss', note }, ...entries] : entries;
  }
}

/** @param {Line} line */
function hexOf({ bytes }) {
  return toHex(Uint8Array.from(bytes));
}
