import { store } from '../common/store.js';
import { send } from '../common/widgets.js';

/** @import {Device} from '../../client/types.js' */

/** The calls on one device's stored settings. */
export class StoredSettings {
  /** @param {string} path of the device */
  constructor(path) {
    /** @readonly */
    this.path = path;
  }

  /** @param {object} body the settings to change */
  callFor(body) {
    return { method: 'PATCH', path: this.path, body };
  }

  /** @param {object} body the settings to change */
  async change(body) {
    store.update(await send(this.callFor(body)));
  }

  /** @returns {Promise<Device>} as it is now, where the page may be seconds behind */
  async current() {
    const device = await send({ path: this.path });
    store.update(device);
    return device;
  }
}
