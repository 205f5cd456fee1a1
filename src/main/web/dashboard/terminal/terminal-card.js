import { toHex } from '../../client/bytes.js';
import { h, setText } from '../../client/dom.js';
import { fromHex } from '../../client/bytes.js';
import { GatewayError } from '../../client/error.js';
import { characteristicMenu } from '../attributes/menus.js';
import { findSerialPort } from '../attributes/serial-ports.js';
import { characteristicsOf, notifies, takesWrites } from '../attributes/table.js';
import { gateway } from '../common/session.js';
import { store } from '../common/store.js';
import { field, Notice, withCurl } from '../common/widgets.js';
import { explain, inWords, labelOf } from '../common/words.js';
import { isChatter, noteOn } from '../history/recorder.js';
import { Stream } from '../history/stream.js';
import { Prompt } from './prompt.js';
import { Screen } from './screen.js';

/** @import {GatewayEvent, Table} from '../../client/types.js' */

/** A line must not reach the device long after it was typed, and yet a long one needs time at the smallest MTU. */
const TIMEOUT = { baseMs: 10_000, msPerByte: 10 };
const TOO_LATE = 'The device could not be reached in time.';
/** Nothing confirms a write without response, so its packets are spaced for the radio to keep up. */
const PACE = '20ms';

/** A terminal on two characteristics: one that takes writes, and one that notifies. */
export class TerminalCard {
  /** Shows and hides the card. */
  button = h('button', {}, 'Terminal');
  #table;
  #input;
  #output;
  #switch = h('button');
  #notice = new Notice();
  #prompt = new Prompt();
  #screen = new Screen(() => this.#output.value);
  /** Whether the last mark says so. A lost link has several events, and gets one mark. */
  #listening = false;
  #stream = new Stream(
    (event) => this.#happened(event),
    () => {
      this.#listening = false;
      this.#paint();
      store.changed();
    },
  );

  /** @param {Table} table */
  constructor(table) {
    const port = findSerialPort(table);
    const all = characteristicsOf(table);
    this.#table = table;
    this.#input = characteristicMenu(table, takesWrites, port?.input);
    this.#output = characteristicMenu(table, notifies, port?.output);

    const listenCall = () => ({ path: `${this.#ends().output}/notifications`, layout: table.layout, stream: true });
    const form = h(
      'form',
      { className: 'line' },
      this.#prompt.field,
      this.#prompt.encoding,
      this.#prompt.ending,
      withCurl(h('button', { className: 'primary' }, 'Send'), 'send', () => this.#sendCall(), this.#notice),
    );
    const ends = h(
      'div',
      { className: 'line ends' },
      field('Send to', this.#input),
      field('Receive from', this.#output),
      withCurl(this.#switch, 'listen', listenCall, this.#notice),
    );
    const advice = 'The device has more than one serial port, or repeats its UUIDs. Choose the characteristics.';
    this.element = h(
      'section',
      { className: 'card terminal stack', ariaLabel: 'Terminal', hidden: !port },
      h(
        'div',
        { className: 'line' },
        h('h3', {}, 'Terminal'),
        h('span', { className: 'hint' }, port?.name),
        this.#screen.tools,
      ),
      port && !port.input && h('p', { className: 'hint' }, advice),
      ends,
      this.#screen.element,
      form,
      this.#notice.element,
    );

    this.button.hidden = !all.some(takesWrites) || !all.some(notifies);
    this.button.onclick = () => this.#toggleCard();
    this.#switch.onclick = () => (this.isOpen ? this.close() : this.#attempt(() => this.#open()));
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#attempt(() => this.#send());
    };
    this.#paint();
  }

  get isOpen() {
    return this.#stream.isOn;
  }

  get hasLog() {
    return !this.#screen.isEmpty;
  }

  close() {
    if (this.isOpen) {
      this.#stream.close();
      this.#mark('note', 'Closed');
    }
  }

  #toggleCard() {
    this.element.hidden = !this.element.hidden;
    if (this.element.hidden) {
      this.close();
    }
    this.#paint();
  }

  #paint() {
    this.button.ariaExpanded = String(!this.element.hidden);
    this.button.className = this.element.hidden ? '' : 'active';
    setText(this.#switch, this.isOpen ? 'Close' : 'Open');
    this.#input.disabled = this.#output.disabled = this.isOpen;
  }

  /**
   * Unlike a notice's own attempts, these may overlap: the next line is typed while one is on its way.
   * @param {() => Promise<unknown>} work
   */
  #attempt(work) {
    this.#notice.show('');
    work().catch((error) => this.#notice.show(explain(error), 'bad'));
  }

  #ends() {
    const input = characteristicsOf(this.#table).find(({ path }) => path === this.#input.value);
    if (!input || !this.#output.value) {
      throw new Error('Choose where to send to, and where to receive from.');
    }
    return { input, output: this.#output.value };
  }

  async #open() {
    const { output } = this.#ends();
    this.#prompt.field.focus();
    const wasOpen = this.isOpen;
    const isOpen = await this.#stream.open(output, { layout: this.#table.layout });
    if (isOpen && !wasOpen) {
      // `subscribed` is on its way, but would come after the first line.
      this.#markListening();
    }
    return isOpen;
  }

  async #send() {
    const { input } = this.#ends();
    const bytes = this.#prompt.bytes();
    const options = { ...this.#sending(bytes), layout: this.#table.layout };
    const typed = this.#prompt.take();
    const deadline = performance.now() + timeoutFor(bytes);
    // It listens first, or the reply would be missed. Lines keep their order, as they share one socket.
    const failure = await this.#openBy(deadline, typed);
    const timeout = `${Math.max(1, Math.floor(deadline - performance.now()))}ms`;
    this.#screen.update((transcript) => transcript.sent(bytes, typed, now()));
    const problem = failure
      ? `${failure} Nothing was sent.`
      : await gateway.write(input.path, bytes, { ...options, timeout }).then(() => null, explainWrite);
    if (problem) {
      this.#screen.update((transcript) => transcript.remark('loss', `“${excerptOf(typed)}” failed. ${problem}`, now()));
    }
  }

  /**
   * Opening waits for a device that sleeps, and goes on after the deadline.
   * @param {number} deadline
   * @param {string} typed the line that waits for it
   * @returns {Promise<string | false>} why the line cannot go
   */
  async #openBy(deadline, typed) {
    const waiting = `“${excerptOf(typed)}” is waiting for the device.`;
    if (!this.#listening) {
      this.#notice.show(waiting);
    }
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let timer;
    const failure = await Promise.race([
      this.#open().then((isOpen) => !isOpen && 'The terminal is closed.', explain),
      new Promise((resolve) => (timer = setTimeout(resolve, deadline - performance.now(), TOO_LATE))),
    ]);
    clearTimeout(timer);
    if (this.#notice.element.textContent === waiting) {
      this.#notice.show('');
    }
    // The timers of a tab in the background run late.
    return failure || (performance.now() >= deadline && TOO_LATE);
  }

  /** @param {Uint8Array} bytes */
  #sending(bytes) {
    const isConfirmed = this.#ends().input.properties.includes('write');
    return /** @type {const} */ ({
      mode: isConfirmed ? 'request' : 'command',
      chunk: 'auto',
      pace: isConfirmed ? undefined : PACE,
      timeout: `${timeoutFor(bytes)}ms`,
    });
  }

  #sendCall() {
    const path = `${this.#ends().input.path}/value`;
    const bytes = this.#prompt.bytes();
    const body =
      this.#prompt.encoding.value === 'hex' ? { hex: toHex(bytes) } : { text: new TextDecoder().decode(bytes) };
    return { method: 'PUT', path, query: this.#sending(bytes), body, layout: this.#table.layout };
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type === 'notification') {
      this.#screen.update((transcript) => transcript.receive(fromHex(event.hex), event.at));
    } else if (event.type === 'subscribed') {
      this.#markListening(event.at);
    } else if (event.type === 'connection') {
      if (this.#listening && event.state !== 'connected') {
        const reason = event.reason ? ` (${inWords(event.reason)})` : '';
        this.#listening = false;
        this.#mark('loss', `The link is down${reason}. What the device sends meanwhile is lost.`, event.at);
      }
    } else if (!isChatter(event)) {
      this.#mark('loss', noteOn(event) ?? labelOf(event.type), event.at);
    }
  }

  #markListening(at = now()) {
    if (!this.#listening) {
      this.#listening = true;
      this.#mark('note', 'Listening', at);
    }
  }

  /**
   * Marks a break in what is received.
   * @param {'note' | 'loss'} kind
   * @param {string} words
   */
  #mark(kind, words, at = now()) {
    this.#screen.update((transcript) => {
      transcript.cut();
      transcript.remark(kind, words, at);
    });
  }
}

/** @param {Uint8Array} bytes */
function timeoutFor(bytes) {
  return TIMEOUT.baseMs + TIMEOUT.msPerByte * bytes.length;
}

function now() {
  return new Date().toISOString();
}

/** @param {string} typed */
function excerptOf(typed) {
  return typed.replace(/^(.{30}).+/su, '$1…');
}

/** @param {unknown} error */
function explainWrite(error) {
  const { bytesSent = 0 } = error instanceof GatewayError ? /** @type {{bytesSent?: number}} */ (error.problem) : {};
  return explain(error, true) + (bytesSent > 0 ? ` Its first ${bytesSent} bytes were sent.` : '');
}
