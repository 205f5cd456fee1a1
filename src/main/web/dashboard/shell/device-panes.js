import { h } from '../../client/dom.js';
import { announce } from '../common/route.js';
import { store } from '../common/store.js';
import { emptyState, redraw } from '../common/widgets.js';
import { titleOf } from '../common/words.js';
import { DevicePage } from '../device/device-page.js';
import { DeviceList } from '../list/device-list.js';

/** A device's page, with the list of all devices beside it. */
export class DevicePanes {
  /** @type {string | undefined} That of the device that is shown. */
  title;
  /** @type {Map<string, DevicePage>} The one that is shown, and those that go on recording behind it. */
  #pages = new Map();
  #list = new DeviceList((address) => this.isRecording(address));
  #detail = h('section', { className: 'detail', ariaLabel: 'Device' });
  element = h('div', { className: 'panes' }, this.#list.element, this.#detail);
  /** @type {DevicePage | undefined} */
  #shown;
  /** The link that has been followed already. */
  #followed = '';

  constructor() {
    // A page that changes the link itself has nothing to follow.
    addEventListener('linkchange', () => (this.#followed = location.hash));
  }

  /** @param {string} address */
  isRecording(address) {
    return this.#pages.get(address)?.isCapturing ?? false;
  }

  /** @param {?{device: string, attribute?: string}} route */
  show(route) {
    const device = route ? this.#deviceOf(route) : undefined;
    this.title = device && titleOf(device);
    if (route && !document.hidden) {
      this.#list.show(device?.address);
    }
    // A device that has left the list keeps its page, and so its log.
    const kept = this.#followed === location.hash ? this.#shown : undefined;
    const page = device ? (this.#pages.get(device.address) ?? new DevicePage(device)) : kept;
    this.#switchTo(page);
    if (!page) {
      const missing = store.loaded ? route?.device : undefined;
      redraw(this.#detail, `?${missing}`, () => [missing && lookingFor(missing)]);
      return;
    }
    redraw(this.#detail, page.address, () => [page.element]);
    if (device) {
      page.show(device);
    }
    if (this.#followed !== location.hash) {
      this.#followed = location.hash;
      page.follow(route?.attribute);
    }
  }

  focus() {
    this.#shown?.focus();
  }

  /**
   * An open page keeps its device when the alias in its link moves or goes, and the link then gets the address.
   * @param {{device: string, attribute?: string}} route
   */
  #deviceOf(route) {
    const named = store.find(route.device);
    if (!this.#shown || this.#followed !== location.hash) {
      return named;
    }
    const own = store.devices.get(this.#shown.address);
    if (own !== named) {
      announce(`/devices/${this.#shown.address}${route.attribute ?? ''}`);
    }
    return own;
  }

  /** @param {DevicePage | undefined} page */
  #switchTo(page) {
    if (page === this.#shown) {
      return;
    }
    if (this.#shown && !this.#shown.isRecording) {
      this.#shown.close();
      this.#pages.delete(this.#shown.address);
    }
    this.#shown = page;
    this.#followed = '';
    this.#detail.scrollTop = 0;
    if (page) {
      this.#pages.set(page.address, page);
    }
  }
}

/** @param {string} name */
function lookingFor(name) {
  const advice = ' has not been heard. Wake it, bring it closer and keep Scan on: it will appear here.';
  return emptyState(
    'Looking for this device',
    h('p', {}, h('bdi', {}, name), advice),
    h('a', { href: '#/' }, 'All devices'),
  );
}
