import { h, setText } from '../../client/dom.js';
import { store } from '../common/store.js';

/** @import {Device} from '../../client/types.js' */
/** @import {Order} from './summary.js' */

/** @typedef {{element: HTMLElement, show: (device: Device | undefined) => void}} Row */

const SORT_EVERY_MS = 10_000;
/** A finger does not hover, so rows rest for so long after a touch. */
const TOUCH_MS = 5000;

/**
 * A row for each device, a page at a time. Nothing moves while the pointer or the focus is on the rows: new ones then
 * go to the end, and one that has gone stays.
 */
export class SteadyRows {
  /** It shows the next page. The owner puts it below the rows. */
  more = h('button', { className: 'more', hidden: true });
  #parent;
  #makeRow;
  #pageSize;
  #limit;
  /** @type {Map<string, Row>} in the order shown */
  #rows = new Map();
  #sortedAt = -Infinity;
  #touchedAt = -Infinity;
  /** Whether the user has asked for other rows, and so expects them to move. */
  #isAsked = true;
  #isUnsorted = false;

  /**
   * @param {HTMLElement} parent
   * @param {(address: string) => Row} makeRow
   * @param {number} pageSize
   * @param {() => void} repaint
   */
  constructor(parent, makeRow, pageSize, repaint) {
    this.#parent = parent;
    this.#makeRow = makeRow;
    this.#pageSize = this.#limit = pageSize;
    parent.addEventListener('touchstart', () => (this.#touchedAt = performance.now()), { passive: true });
    this.more.onclick = () => {
      const shown = this.#rows.size;
      this.#limit += pageSize;
      this.#isAsked = true;
      repaint();
      // The button may be gone now, and would take the focus with it.
      parent.children[shown]?.querySelector('a')?.focus({ preventScroll: true });
    };
  }

  get size() {
    return this.#rows.size;
  }

  /** The search, a filter or the order has changed. */
  startOver() {
    this.#limit = this.#pageSize;
    this.#isAsked = true;
  }

  /**
   * @param {Device[]} devices
   * @param {Order} order
   */
  show(devices, order) {
    const fresh = devices.filter(({ address }) => !this.#rows.has(address));
    const hasGone = devices.length - fresh.length < this.#rows.size;
    const hasRoom = fresh.length > 0 && this.#rows.size < this.#limit;
    const isDue = this.#isUnsorted || hasGone || hasRoom || performance.now() - this.#sortedAt >= SORT_EVERY_MS;
    if (this.#isAsked || (isDue && !this.#isInUse())) {
      this.#arrange(devices.toSorted(order).slice(0, this.#limit));
    } else if (hasRoom) {
      const added = fresh.sort(order).slice(0, this.#limit - this.#rows.size);
      added.forEach(({ address }) => this.#rows.set(address, this.#makeRow(address)));
      this.#parent.append(...[...this.#rows.values()].slice(-added.length).map(({ element }) => element));
      this.#isUnsorted = true;
    }
    this.#rows.forEach((row, address) => row.show(store.devices.get(address)));

    const left = devices.filter(({ address }) => !this.#rows.has(address)).length;
    this.more.hidden = left === 0;
    setText(this.more, `Show ${Math.min(left, this.#pageSize)} more`);
  }

  /** @param {Device[]} devices */
  #arrange(devices) {
    const rows = new Map(devices.map(({ address }) => [address, this.#rows.get(address) ?? this.#makeRow(address)]));
    this.#rows.forEach((row, address) => rows.has(address) || row.element.remove());
    // Only rows that are out of place are moved, as a moved one loses its selection and is laid out again.
    let next = this.#parent.firstElementChild;
    for (const { element } of rows.values()) {
      if (element === next) {
        next = next.nextElementSibling;
      } else {
        this.#parent.insertBefore(element, next);
      }
    }
    this.#rows = rows;
    this.#sortedAt = performance.now();
    this.#isAsked = this.#isUnsorted = false;
  }

  #isInUse() {
    const isHovered = matchMedia('(hover: hover)').matches && this.#parent.matches(':hover');
    return isHovered || this.#parent.matches(':has(:focus-visible)') || performance.now() - this.#touchedAt < TOUCH_MS;
  }
}
