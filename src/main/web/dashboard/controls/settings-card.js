import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { Notice, send, settingSwitch, withCurl } from '../common/widgets.js';

/** @import {Device} from '../../client/types.js' */

/** What the gateway stores about a device. */
export class SettingsCard {
  #alias = h('input', { ariaLabel: 'Alias', placeholder: 'Alias', autocapitalize: 'none', spellcheck: false });
  #keep;
  /** @type {?string} */
  #stored = null;

  /** @param {string} path of the device */
  constructor(path) {
    const notice = new Notice();
    const patch = (/** @type {object} */ body) => ({ method: 'PATCH', path, body });
    const aliasCall = () => patch({ alias: this.#alias.value.trim() || null });
    const save = h('button', {}, 'Save');
    const form = h('form', { className: 'line' }, this.#alias, withCurl(save, 'alias', aliasCall, notice));
    form.onsubmit = (event) => {
      event.preventDefault();
      const work = async () => {
        store.update(await send(aliasCall()));
        notice.show('Saved.', 'good');
      };
      notice.attempt(save, work, true);
    };
    const keepCall = (/** @type {boolean} */ keepConnected) => patch({ keepConnected });
    this.#keep = settingSwitch('Keep connected', keepCall, (device) => store.update(device), notice);
    const hint = h(
      'p',
      { className: 'hint' },
      'An alias can stand for the address in URLs. Both settings outlast a restart.',
    );
    const content = h('div', { className: 'stack' }, form, this.#keep.element, hint, notice.element);
    this.element = h('section', { className: 'card' }, h('h3', {}, 'Settings'), content);
  }

  /** @param {Device} device */
  show({ alias, keepConnected }) {
    // Only a change of the stored alias may replace what the user is typing.
    if (alias !== this.#stored) {
      this.#stored = alias;
      this.#alias.value = alias ?? '';
    }
    this.#keep.input.checked = keepConnected;
  }
}
