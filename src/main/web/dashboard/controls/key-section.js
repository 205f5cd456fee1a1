import { h, setText } from '../../client/dom.js';
import { send, withCurl } from '../common/widgets.js';
import { ChangeNotice } from './change-notice.js';
import { askFirst, Fold, hint, verbatimInput } from './parts.js';

/** @import {StoredSettings} from './stored-settings.js' */
/** @import {Device} from '../../client/types.js' */

/** A copied command has this where the key belongs, so that the key stays out of clipboards. */
const STAND_IN = 'KEY_IN_HEX';

/** The key of a device's encrypted broadcasts, which goes in and never comes out. */
export class KeySection {
  #settings;
  #notice = new ChangeNotice();
  #store = h('button');
  #upkeep;
  #fold;

  /** @param {StoredSettings} settings */
  constructor(settings) {
    this.#settings = settings;
    const notice = this.#notice;
    const key = verbatimInput({ type: 'password', required: true, ariaLabel: 'Key in hex', placeholder: 'Key in hex' });
    const store = withCurl(this.#store, 'the key', () => settings.callFor({ key: STAND_IN }), notice);
    const form = notice.submits(h('form', { className: 'line' }, key, store), async () => {
      await settings.change({ key: key.value.trim() });
      key.value = '';
      notice.show('The key is stored.', 'good');
    });
    const remove = h('button', { onclick: () => this.#remove() }, 'Remove key');
    this.#upkeep = h('div', { className: 'line' }, remove, this.#resetButton());
    const advice = hint('It opens encrypted broadcasts. It has 32 hex digits, or 24, and is never shown again.');
    this.#fold = new Fold('Key', advice, form, this.#upkeep, notice.element);
    this.element = this.#fold.element;
  }

  /** @param {Device} device */
  show({ hasKey }) {
    this.#fold.show(hasKey ? 'Stored' : 'None');
    setText(this.#store, hasKey ? 'Replace' : 'Store');
    this.#upkeep.hidden = !hasKey;
  }

  #resetButton() {
    const call = { method: 'DELETE', path: `${this.#settings.path}/counter` };
    const reset = h('button', { title: 'For a device whose packets are refused as replays' }, 'Reset counter');
    const work = async () => {
      await send(call);
      this.#notice.show('The next encrypted broadcast is taken on trust.', 'good');
    };
    reset.onclick = () => this.#notice.attempt(reset, work, true);
    return withCurl(reset, 'resetting the counter', () => call, this.#notice);
  }

  #remove() {
    const work = async () => {
      await this.#settings.change({ key: null });
      this.#notice.show('The key is removed.', 'good');
    };
    askFirst(
      { title: 'Remove the key?', verb: 'Remove', callFor: () => this.#settings.callFor({ key: null }), work },
      h('p', {}, 'Encrypted broadcasts will no longer be decoded. The gateway cannot give the key back.'),
    );
  }
}
