import { h, setText } from '../../client/dom.js';
import { announce } from '../common/route.js';
import { chip } from '../common/widgets.js';
import { labelOf, timeOf } from '../common/words.js';
import { AttributeValue } from './attribute-value.js';
import { countTwins, segmentOf, WRITE_MODES } from './table.js';
import { ValuePanel } from './value-panel.js';
import { inBrief } from './value-view.js';

/** @import {Attribute, Table} from '../../client/types.js' */

/** A characteristic or a descriptor: its name, its latest value, and a chip for each thing that it can do. */
export class AttributeRow {
  #table;
  #segment;
  #name;
  #label = h('bdi', { className: 'label' });
  #latest = h('bdi', { className: 'latest' });
  #opener;
  /** @type {HTMLElement} */
  #body;
  /** @type {Map<string, HTMLButtonElement>} By property. */
  #chips = new Map();
  /** @type {?ValuePanel} */
  #panel = null;

  /**
   * @param {'characteristic' | 'descriptor'} kind
   * @param {AttributeValue['attribute']} attribute
   * @param {Attribute[]} siblings
   * @param {Table} table
   * @param {AttributeRow[]} [descriptors]
   */
  constructor(kind, attribute, siblings, table, descriptors = []) {
    this.value = new AttributeValue(attribute, table.layout);
    this.#table = table;
    this.#segment = segmentOf(attribute, siblings);
    this.#name = h('bdi', { className: 'name' }, attribute.name ?? `Unknown ${kind}`);
    const about = h('span', { className: 'about' }, this.#name, this.#label, ...marksOf(attribute, siblings));
    this.#opener = h('button', { className: 'opener', ariaExpanded: 'false' }, about);
    this.#body = h('div', { hidden: true }, ...descriptors.map((row) => row.element));
    const chips = attribute.properties
      .filter((property) => property !== 'extended-properties')
      .map((property) => this.#chip(property));
    const head = h(
      'div',
      { className: 'head' },
      this.#opener,
      h('span', { className: 'slot' }, this.#latest),
      h('span', { className: 'abilities' }, ...chips),
    );
    /** @type {HTMLElement} */
    this.element = h('div', { className: `attribute ${kind}` }, head, this.value.notice.element, this.#body);

    this.#opener.onclick = () => (this.#body.hidden ? this.#enter() : this.#leave());
    this.value.addEventListener('change', () => this.#paint());
    this.#nameChips();
    this.#paint();
  }

  /** @param {string} text that of the device's User Description */
  describeAs(text) {
    const { name } = this.value.attribute;
    if (!name) {
      setText(this.#name, text);
    } else {
      // A profile often gives the name that the device gives too.
      const isRepeat = name.trim().toLowerCase() === text.trim().toLowerCase();
      setText(this.#label, isRepeat ? '' : text);
    }
    this.#nameChips();
  }

  open() {
    if (!this.#panel) {
      this.#panel = new ValuePanel(this.value, this.#table);
      this.#body.prepend(this.#panel.element);
    }
    this.#setOpen(true);
    return this.#panel;
  }

  focus() {
    this.#opener.focus();
  }

  #enter() {
    announce(this.value.attribute.path);
    return this.open();
  }

  #leave() {
    announce(this.value.attribute.path.replace(/\/services\/.*/, ''));
    this.#setOpen(false);
  }

  /** @param {boolean} open */
  #setOpen(open) {
    this.#body.hidden = !open;
    this.#opener.ariaExpanded = String(open);
  }

  /** @param {string} property */
  #chip(property) {
    const button = h('button', { className: 'chip' }, labelOf(property));
    if (property === 'read') {
      button.onclick = () => this.value.notice.attempt(button, () => this.value.read());
    } else if (isSubscription(property)) {
      button.onclick = () => this.value.toggleSubscription();
    } else if (property in WRITE_MODES) {
      button.onclick = () => this.#enter().writeForm?.begin(WRITE_MODES[property]);
    } else {
      return chip(labelOf(property));
    }
    this.#chips.set(property, button);
    return button;
  }

  #nameChips() {
    const name = `${this.#name.textContent} ${this.#segment}`;
    this.#chips.forEach((button) => (button.ariaLabel = `${button.textContent}: ${name}`));
  }

  #paint() {
    const { latest, isOutdated, isSubscribed, attribute } = this.value;
    if (latest) {
      setText(this.#latest, inBrief(latest, attribute.units));
      this.#latest.title = `At ${timeOf(latest.at)}${isOutdated ? ', before the last write' : ''}`;
      this.#latest.classList.toggle('outdated', isOutdated);
    }
    this.#chips.forEach((button, property) => {
      button.ariaPressed = isSubscription(property) ? String(isSubscribed) : null;
    });
  }
}

/** @param {string} property */
function isSubscription(property) {
  return property === 'notify' || property === 'indicate';
}

/**
 * Its UUID, and its rank if it has twins.
 * @param {Attribute} attribute
 * @param {Attribute[]} siblings
 */
export function marksOf(attribute, siblings) {
  const twins = countTwins(attribute, siblings);
  const title = `Handle ${attribute.handle} (0x${attribute.handle.toString(16).padStart(4, '0')})`;
  return [
    h('code', { title }, segmentOf(attribute, siblings)),
    twins > 1 && chip(`${attribute.index + 1} of ${twins}`, 'twin'),
  ];
}
