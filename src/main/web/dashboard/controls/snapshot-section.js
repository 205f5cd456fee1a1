import { h } from '../../client/dom.js';
import { withCurl } from '../common/widgets.js';
import { createPeripheral } from '../peripherals/definition-dialog.js';
import { ChangeNotice } from './change-notice.js';
import { Fold, hint, saveYaml } from './parts.js';
import { gateway } from '../common/session.js';

/** @import {Device} from '../../client/types.js' */

/** Copies a device into a device file, to save or to host. */
export class SnapshotSection {
  #path;
  #name = '';
  #notice = new ChangeNotice();

  /** @param {string} path of the device */
  constructor(path) {
    this.#path = `${path}/snapshot`;
    const save = this.#button('Download', (text) => {
      saveYaml(this.#name, text);
      this.#notice.show(`Saved as ${this.#name}.yaml.`, 'good');
    });
    const host = this.#button('Host a copy', (text) => createPeripheral({ name: `${this.#name}-copy`, text }));
    const advice = hint(
      'It connects and reads every value into a device file, which the simulator can serve or the gateway can host. ' +
        'That includes the secrets of a paired device.',
    );
    const download = withCurl(save, 'the snapshot', () => ({ path: this.#path }), this.#notice);
    const buttons = h('div', { className: 'line' }, download, host);
    this.element = new Fold('Snapshot', advice, buttons, this.#notice.element).element;
  }

  /** @param {Device} device */
  show({ alias, address }) {
    this.#name = alias ?? address.replaceAll(':', '').toLowerCase();
  }

  /**
   * @param {string} label
   * @param {(text: string) => void} use
   */
  #button(label, use) {
    const button = h('button', {}, label);
    const work = async () => {
      this.#notice.show('Reading the device…');
      const text = await gateway.request('GET', this.#path);
      this.#notice.show('');
      // The user may have gone on to another page meanwhile.
      if (this.element.isConnected) {
        use(text);
      }
    };
    button.onclick = () => this.#notice.attempt(button, work);
    return button;
  }
}
