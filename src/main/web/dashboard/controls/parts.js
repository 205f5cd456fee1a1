// The pieces from which the controls are put together.
import { h, setText } from '../../client/dom.js';
import { openDialog, withCurl } from '../common/widgets.js';
import { ChangeNotice } from './change-notice.js';
import { download } from '../common/download.js';

/** @import {Child} from '../../client/dom.js' */
/** @import {Call} from '../common/curl.js' */

/** A section that is folded away, with its state in a few words beside its title. */
export class Fold {
  #state = h('span', { className: 'fold-state' });

  /**
   * @param {string} title
   * @param {Child[]} content
   */
  constructor(title, ...content) {
    const summary = h('summary', {}, h('span', {}, title), this.#state);
    this.element = h('details', { className: 'fold', ariaLabel: title }, summary, stack(...content));
  }

  /** @param {string} state */
  show(state) {
    setText(this.#state, state);
  }
}

/** Keeps a field at the stored value, unless the user has put something else there. */
export class Draft {
  #field;
  #stored = '';

  /** @param {HTMLInputElement | HTMLSelectElement} field */
  constructor(field) {
    this.#field = field;
  }

  /** @param {string} stored */
  follow(stored) {
    if (stored !== this.#stored && [this.#stored, stored].includes(this.#field.value.trim())) {
      this.#field.value = stored;
    }
    this.#stored = stored;
  }
}

/** @param {Child[]} content */
export function stack(...content) {
  return h('div', { className: 'stack' }, ...content);
}

/** @param {Child[]} text */
export function hint(...text) {
  return h('p', { className: 'hint' }, ...text);
}

/**
 * @param {string} label
 * @param {HTMLElement} control
 */
export function labelled(label, control) {
  return h('label', { className: 'field' }, h('span', { className: 'hint' }, label), control);
}

/**
 * A field that the browser neither corrects nor remembers.
 * @param {Partial<HTMLInputElement>} properties
 */
export function verbatimInput(properties) {
  return h('input', { autocomplete: 'off', autocapitalize: 'none', spellcheck: false, ...properties });
}

/**
 * Asks before something that cannot be undone. A failure keeps the dialog open, and shows there.
 * @param {{title: string, verb: string, callFor: () => Call, work: () => Promise<unknown>}} action
 * @param {Child[]} consequences
 */
export function askFirst({ title, verb, callFor, work }, ...consequences) {
  const notice = new ChangeNotice();
  const back = h('button', { autofocus: true, onclick: () => dialog.close() }, 'Cancel');
  const go = h('button', { className: 'danger' }, verb);
  go.onclick = () => notice.attempt(go, () => work().then(() => dialog.close()), true);
  const dialog = openDialog(
    title,
    stack(...consequences, notice.element),
    h('footer', {}, back, withCurl(go, verb.toLowerCase(), callFor, notice)),
  );
}

/**
 * @param {string} name
 * @param {string} text
 */
export function saveYaml(name, text) {
  download(`${name}.yaml`, new Blob([text], { type: 'application/yaml' }));
}
