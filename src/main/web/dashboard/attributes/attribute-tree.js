import { h, setText } from '../../client/dom.js';
import { announce, linkTo } from '../common/route.js';
import { gateway } from '../common/session.js';
import { ValuePanel } from './value-panel.js';
import { chip } from '../common/widgets.js';
import { asText, labelOf } from '../common/words.js';

/** @import {Attribute, Characteristic, Service, Table} from '../../client/types.js' */

const USER_DESCRIPTION = '2901';
const CLIENT_CONFIGURATION = '2902';

/** @type {Record<string, string>} */
const SHORT_PROPERTIES = { 'write-without-response': 'Command', 'reliable-write': 'Reliable' };

/** A device's services, characteristics and descriptors, for one layout. */
export class AttributeTree {
  #table;
  /** @type {Map<string, HTMLElement>} */
  #nodes = new Map();
  /** @type {ValuePanel[]} */
  #panels = [];
  /** @type {{path: string, label: HTMLElement}[]} */
  #described = [];
  #closed = false;

  /** @param {Table} table */
  constructor(table) {
    this.#table = table;
    this.layout = table.layout;
    const services = table.services.map((service) => this.#service(service));
    const advice = 'The device shows no services. BlueZ keeps some, such as HID, to itself.';
    this.element = h('div', {}, ...services, services.length === 0 && h('p', { className: 'card hint' }, advice));
    this.#readLabels();
  }

  get isRecording() {
    return this.#panels.some((panel) => panel.isSubscribed);
  }

  get hasLogs() {
    return this.#panels.some((panel) => panel.hasLog);
  }

  /** @param {string} path canonical */
  reveal(path) {
    const node = this.#nodes.get(path);
    this.#nodes.forEach((other, otherPath) => {
      if (other instanceof HTMLDetailsElement && `${path}/`.startsWith(`${otherPath}/`)) {
        other.open = true;
      }
    });
    node?.scrollIntoView({ block: 'nearest' });
    node?.querySelector('summary')?.focus();
  }

  unsubscribe() {
    this.#panels.forEach((panel) => panel.unsubscribe());
  }

  close() {
    this.#closed = true;
    this.#panels.forEach((panel) => panel.close());
  }

  /** @param {Service} service */
  #service(service) {
    const { services } = this.#table;
    const includes = services
      .filter(({ path }) => service.includes.includes(path))
      .map((other) =>
        h('a', { href: linkTo(other.path) }, `Includes ${other.name ?? 'service'} ${segmentOf(other, services)}`),
      );
    const heading = h('h3', {}, service.name ?? 'Custom service');
    const node = h(
      'section',
      { className: 'card service' },
      h(
        'div',
        { className: 'about' },
        heading,
        ...marksOf(service, services),
        !service.primary && chip('Secondary'),
        ...includes,
      ),
      ...service.characteristics.map((characteristic) => this.#characteristic(characteristic, service)),
    );
    this.#nodes.set(service.path, node);
    return node;
  }

  /**
   * @param {Characteristic} characteristic
   * @param {Service} service
   */
  #characteristic(characteristic, service) {
    const { properties, descriptors } = characteristic;
    const title = h('bdi', { className: 'name' }, characteristic.name ?? 'Characteristic');
    const description = descriptors.find(({ uuid }) => uuid === USER_DESCRIPTION);
    const label = characteristic.name ? h('bdi', { className: 'label' }) : title;
    if (description) {
      this.#described.push({ path: description.path, label });
    }
    const abilities = properties
      .filter((property) => property !== 'extended-properties')
      .map((property) => chip(SHORT_PROPERTIES[property] ?? labelOf(property), 'outline'));
    const about = [title, label !== title && label, ...marksOf(characteristic, service.characteristics)];
    const node = this.#node(characteristic, properties, about, abilities);
    node.append(...descriptors.map((descriptor) => this.#descriptor(descriptor, descriptors)));
    return node;
  }

  /**
   * @param {Attribute} descriptor
   * @param {Attribute[]} siblings
   */
  #descriptor(descriptor, siblings) {
    // Descriptors declare no properties. BlueZ writes the one that enables notifications by itself.
    const properties = descriptor.uuid === CLIENT_CONFIGURATION ? ['read'] : ['read', 'write'];
    const title = h('span', { className: 'name' }, descriptor.name ?? 'Descriptor');
    const node = this.#node(descriptor, properties, [title, ...marksOf(descriptor, siblings)], []);
    node.classList.add('descriptor');
    return node;
  }

  /**
   * @param {Attribute} attribute
   * @param {string[]} properties
   * @param {import('../../client/dom.js').Child[]} about
   * @param {HTMLElement[]} abilities
   */
  #node(attribute, properties, about, abilities) {
    const latest = h('bdi', { className: 'latest' });
    const summary = h(
      'summary',
      {},
      h('span', { className: 'about' }, ...about),
      latest,
      h('span', { className: 'abilities' }, ...abilities),
    );
    const node = h('details', { className: 'attribute' }, summary);
    summary.onclick = () => announce(node.open ? attribute.path.replace(/\/services\/.*/, '') : attribute.path);
    const build = () => {
      const panel = new ValuePanel(attribute, properties, this.layout, (text) => setText(latest, text));
      this.#panels.push(panel);
      summary.after(panel.element);
    };
    node.addEventListener('toggle', build, { once: true });
    this.#nodes.set(attribute.path, node);
    return node;
  }

  // Twins are often told apart by these alone. The first failure ends it, as a demand to pair costs the link.
  async #readLabels() {
    for (const { path, label } of this.#described) {
      const options = { layout: this.layout, priority: /** @type {const} */ ('low'), maxAge: '1h' };
      const value = this.#closed ? null : await gateway.read(path, options).catch(() => null);
      if (!value) {
        return;
      }
      setText(label, asText(value.hex) ?? label.textContent ?? '');
    }
  }
}

/**
 * @param {Attribute} attribute
 * @param {Attribute[]} siblings
 */
function countTwins({ uuid }, siblings) {
  return siblings.filter((sibling) => sibling.uuid === uuid).length;
}

/**
 * @param {Attribute} attribute
 * @param {Attribute[]} siblings
 */
function segmentOf(attribute, siblings) {
  return attribute.uuid + (countTwins(attribute, siblings) > 1 ? `:${attribute.index}` : '');
}

/**
 * @param {Attribute} attribute
 * @param {Attribute[]} siblings
 */
function marksOf(attribute, siblings) {
  const twins = countTwins(attribute, siblings);
  const title = `Handle ${attribute.handle} (0x${attribute.handle.toString(16).padStart(4, '0')})`;
  return [
    h('code', { title }, segmentOf(attribute, siblings)),
    twins > 1 && chip(`${attribute.index + 1} of ${twins}`, 'twin'),
  ];
}
