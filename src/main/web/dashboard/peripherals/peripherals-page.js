import { h } from '../../client/dom.js';

/** The peripherals that the gateway hosts. */
export class PeripheralsPage {
  element = h('article');

  /** @param {string | undefined} name the one that the link names */
  follow(name) {
    this.element.dataset.name = name;
  }

  close() {}
}
