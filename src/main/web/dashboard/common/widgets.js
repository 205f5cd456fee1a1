import { fill, h, setText } from '../../client/dom.js';
import { copyCurl, curlToggle, offerCurlToggle } from './curl.js';
import { gateway } from './session.js';
import { explain } from './words.js';

/** @import {Child} from '../../client/dom.js' */
/** @import {Call} from './curl.js' */

/** A line that says how an action ended. */
export class Notice {
  element = h('p', { className: 'notice', role: 'status' });

  /**
   * @param {string} text
   * @param {'good' | 'bad' | 'plain'} [tone]
   */
  show(text, tone = 'plain') {
    this.element.className = `notice ${tone}`;
    setText(this.element, text);
  }

  /**
   * Runs the work, unless the control is busy with earlier work, and shows its failure.
   * @param {HTMLElement} control
   * @param {() => Promise<unknown>} work
   */
  async attempt(control, work, changesSomething = false) {
    // Disabling the control would take the keyboard's focus from it.
    if (control.ariaBusy === 'true') {
      return;
    }
    control.ariaBusy = 'true';
    this.show('');
    try {
      await work();
    } catch (error) {
      this.show(explain(error, changesSomething), 'bad');
    } finally {
      control.ariaBusy = null;
    }
  }
}

/**
 * A control, with a button beside it that copies what it would do as a curl command.
 * On a narrow screen, those buttons show only while the page's `curlToggle` is on.
 * @param {HTMLElement} control
 * @param {string} what
 * @param {() => Call} call
 * @param {Notice} notice
 */
export function withCurl(control, what, call, notice) {
  const label = `Copy as curl: ${what}`;
  const copy = h('button', { type: 'button', className: 'curl', title: label, ariaLabel: label }, 'curl');
  copy.onclick = () => notice.attempt(copy, () => copyCurl(call(), copy));
  offerCurlToggle();
  return h('span', { className: 'action' }, control, copy);
}

/**
 * A switch for a setting of the gateway. Set `input.checked` as the setting changes.
 * @param {string} label
 * @param {(on: boolean) => Call} callFor
 * @param {(result: any) => void} onDone
 * @param {Notice} notice
 */
export function settingSwitch(label, callFor, onDone, notice) {
  const input = h('input', { type: 'checkbox', role: 'switch' });
  input.onclick = (event) => {
    const call = callFor(input.checked);
    // It moves once the gateway has agreed.
    event.preventDefault();
    notice.attempt(input, async () => onDone(await send(call)), true);
  };
  const element = withCurl(
    h('label', { className: 'switch' }, input, label),
    label,
    () => callFor(!input.checked),
    notice,
  );
  return { input, element };
}

/** @param {Call} call */
export function send({ method = 'GET', path, body }) {
  return gateway.request(method, path, body);
}

/**
 * @param {string} label
 * @param {[value: string, text: string][]} options
 */
export function menu(label, options) {
  return h(
    'select',
    { ariaLabel: label, title: label },
    ...options.map(([value, text]) => h('option', { value }, text)),
  );
}

/**
 * A control with its label above it.
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control) {
  control.ariaLabel = label;
  return h('label', { className: 'field' }, h('span', { className: 'hint' }, label), control);
}

/**
 * @param {string} text
 * @param {string} [tone]
 */
export function chip(text, tone = '') {
  return h('span', { className: `chip ${tone}` }, text);
}

/**
 * @param {string} title
 * @param {Child[]} advice
 */
export function emptyState(title, ...advice) {
  return h('div', { className: 'empty' }, h('h2', {}, title), ...advice);
}

/**
 * A modal dialog that leaves the page when it closes.
 * @param {string} title
 * @param {Child[]} content
 */
export function openDialog(title, ...content) {
  const dialog = h('dialog', { ariaLabel: title }, h('h2', {}, title), ...content, curlToggle());
  dialog.addEventListener('close', () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Four bars and a figure. */
export class Signal {
  #figure = h('span');
  #bars = h('span', { className: 'bars' }, h('i'), h('i'), h('i'), h('i'));
  element = h('span', { className: 'signal' }, this.#bars, this.#figure);

  /** @param {?number} rssi */
  show(rssi) {
    this.element.hidden = rssi === null;
    this.#bars.dataset.level = String([-100, -85, -72, -60].filter((least) => Number(rssi) >= least).length);
    setText(this.#figure, `${rssi} dBm`);
  }
}

/** @type {WeakMap<Element, string>} */
const drawn = new WeakMap();

/**
 * Redraws only if what is shown has changed, so that focus and selection survive.
 * @param {Element} element
 * @param {string} key
 * @param {() => Child[]} children
 */
export function redraw(element, key, children) {
  if (drawn.get(element) !== key) {
    drawn.set(element, key);
    fill(element, ...children());
  }
}

/**
 * Fills a description list.
 * @param {HTMLDListElement} list
 * @param {[term: string, text: string][]} facts
 */
export function showFacts(list, facts) {
  redraw(list, JSON.stringify(facts.map(([term]) => term)), () =>
    facts.map(([term]) => h('div', {}, h('dt', {}, term), h('dd'))),
  );
  list.querySelectorAll('dd').forEach((cell, i) => setText(cell, facts[i][1]));
}
