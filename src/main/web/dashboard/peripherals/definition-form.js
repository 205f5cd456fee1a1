import { h } from '../../client/dom.js';
import { menu } from '../common/widgets.js';
import { offerAdapters, ownAdapters } from '../controls/adapter-menu.js';
import { labelled, stack } from '../controls/parts.js';
import { readDeviceFile } from './definitions.js';
import { EXAMPLES } from './examples.js';

/** @import {ChangeNotice} from '../controls/change-notice.js' */
/** @import {Definition} from './types.js' */

/** The fields of a definition. The file is edited as text, so its comments and all its keys stay. */
export class DefinitionForm {
  #text = h('textarea', { ariaLabel: 'Device file', required: true, spellcheck: false, wrap: 'off', rows: 14 });
  #adapter = menu('Adapter', []);
  #pairing = menu('Pairing', [
    ['', 'As in the file, or ask'],
    ['false', 'Ask first'],
    ['true', 'Accept anyone in range'],
  ]);
  #undo = h('button', { type: 'button', hidden: true }, 'Bring back my text');
  /** The text as it was last put there, and not typed. */
  #given = '';
  #first;

  /**
   * @param {Definition} definition
   * @param {ChangeNotice} notice
   */
  constructor({ text, adapter, acceptPairing }, notice) {
    this.#text.autocapitalize = 'none';
    this.#text.value = text;
    offerAdapters(this.#adapter, 'As in the file, or any', ownAdapters(), adapter);
    this.#adapter.value = adapter;
    this.#pairing.value = acceptPairing;
    this.#first = JSON.stringify(this.definition);
    const title = h('span', { className: 'hint spacer' }, 'Device file, in YAML or JSON');
    this.element = stack(
      h('div', { className: 'line' }, title, this.#undo, this.#exampleMenu(), ...this.#fileButton(notice)),
      this.#text,
      h('div', { className: 'side-by-side' }, labelled('Adapter', this.#adapter), labelled('Pairing', this.#pairing)),
    );
  }

  /** @returns {Definition} */
  get definition() {
    const acceptPairing = /** @type {Definition['acceptPairing']} */ (this.#pairing.value);
    return { text: this.#text.value, adapter: this.#adapter.value, acceptPairing };
  }

  get isChanged() {
    return JSON.stringify(this.definition) !== this.#first;
  }

  #exampleMenu() {
    /** @type {[string, string][]} */
    const titles = [...EXAMPLES.keys()].map((title) => [title, title]);
    const examples = menu('Example', [['', 'Use an example…'], ...titles]);
    examples.onchange = () => {
      this.#replace(EXAMPLES.get(examples.value) ?? this.#text.value);
      examples.value = '';
    };
    return examples;
  }

  /** @param {ChangeNotice} notice */
  #fileButton(notice) {
    const chooser = h('input', { type: 'file', accept: '.yaml,.yml,.json', hidden: true });
    const button = h('button', { type: 'button', onclick: () => chooser.click() }, 'Open file');
    chooser.onchange = () => {
      const [file] = chooser.files ?? [];
      // Otherwise the same file could not be chosen twice.
      chooser.value = '';
      notice.attempt(button, async () => file && this.#replace(await readDeviceFile(file)));
    };
    return [button, chooser];
  }

  /** @param {string} text takes the place of the user's own, which can be brought back */
  #replace(text) {
    const old = this.#text.value;
    if (old !== this.#given && ![...EXAMPLES.values()].includes(old)) {
      this.#undo.hidden = false;
      this.#undo.onclick = () => {
        this.#text.value = old;
        this.#undo.hidden = true;
        this.#text.focus();
      };
    }
    this.#text.value = text;
    this.#given = this.#text.value;
  }
}
