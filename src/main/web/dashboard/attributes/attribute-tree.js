import { h } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { chip } from '../common/widgets.js';
import { asText } from '../common/words.js';
import { TerminalCard } from '../terminal/terminal-card.js';
import { AttributeRow, marksOf } from './attribute-row.js';
import { firstReadsOf, readFirst, USER_DESCRIPTION } from './first-reads.js';
import { ReadAll } from './read-all.js';
import { characteristicsOf, segmentOf, serviceName } from './table.js';

/** @import {Attribute, Characteristic, Device, Service, Table} from '../../client/types.js' */

const CLIENT_CONFIGURATION = '2902';

/** A device's services, characteristics and descriptors, for one layout, with the tools that work on them. */
export class AttributeTree {
  #table;
  /** @type {Map<string, HTMLElement>} By path. */
  #services = new Map();
  /** @type {Map<string, AttributeRow>} By path. */
  #rows = new Map();
  #readAll;
  #terminal;
  #firstReads = new AbortController();

  /** @param {Table} table */
  constructor(table) {
    this.#table = table;
    this.layout = table.layout;
    const services = table.services.map((service) => this.#service(service));
    const characteristics = characteristicsOf(table);
    this.#readAll = new ReadAll(characteristics.map(({ path }) => this.#valueAt(path)));
    this.#terminal = new TerminalCard(table);

    const tools = h(
      'div',
      { className: 'line toolbar' },
      this.#readAll.button,
      this.#terminal.button,
      this.#readAll.notice.element,
    );
    const advice = 'The device shows no services. BlueZ keeps some, such as HID, to itself.';
    this.element =
      services.length > 0
        ? h('div', {}, tools, this.#terminal.element, ...services)
        : h('p', { className: 'card hint' }, advice);
  }

  get isRecording() {
    return this.#terminal.isOpen || this.#values.some((value) => value.isSubscribed);
  }

  get hasLogs() {
    return this.#terminal.hasLog || this.#values.some((value) => !value.recorder.isEmpty);
  }

  /** @param {Device} device */
  show({ state, paired }) {
    this.element.classList.toggle('unlinked', state !== 'connected');
    if (paired) {
      this.#values.forEach((value) => value.forgetPairingDemand());
    }
  }

  /**
   * Reads what is safe to read unasked.
   * @param {Device} device
   */
  start(device) {
    this.show(device);
    this.#firstReads.abort();
    this.#firstReads = new AbortController();
    const advertised = device.advertisement?.serviceUuids ?? [];
    const reads = firstReadsOf(this.#table, { paired: device.paired, advertised });
    readFirst(
      reads.map(({ path, maxAge }) => ({ value: this.#valueAt(path), maxAge })),
      this.#firstReads.signal,
    );
  }

  /** Ends all that would bring the link back. */
  stop() {
    this.#firstReads.abort();
    this.#readAll.stop();
    this.#terminal.close();
    this.#values.forEach((value) => value.unsubscribe());
  }

  close() {
    this.stop();
    this.#values.forEach((value) => value.close());
  }

  /**
   * Runs a write whose attribute only its result tells.
   * @template {{path?: string}} T
   * @param {() => Promise<T>} write
   */
  async track(write) {
    const expected = new Map(this.#values.map((value) => [value.attribute.path, value.expectWrite()]));
    const result = await write();
    expected.get(result.path ?? '')?.();
    return result;
  }

  /** @param {string} path canonical */
  reveal(path) {
    this.#rows.forEach((row, rowPath) => `${path}/`.startsWith(`${rowPath}/`) && row.open());
    const row = this.#rows.get(path);
    (row?.element ?? this.#services.get(path))?.scrollIntoView({ block: 'nearest' });
    row?.focus();
  }

  get #values() {
    return [...this.#rows.values()].map((row) => row.value);
  }

  /** @param {string} path */
  #valueAt(path) {
    return /** @type {AttributeRow} */ (this.#rows.get(path)).value;
  }

  /** @param {Service} service */
  #service(service) {
    const { services } = this.#table;
    const includes = services
      .filter(({ path }) => service.includes.includes(path))
      .map((other) =>
        h('a', { href: linkTo(other.path) }, `Includes ${other.name ?? 'service'} ${segmentOf(other, services)}`),
      );
    const node = h(
      'section',
      { className: 'card service' },
      h(
        'div',
        { className: 'about' },
        h('h3', {}, serviceName(service)),
        ...marksOf(service, services),
        !service.primary && chip('Secondary'),
        ...includes,
      ),
      ...service.characteristics.map((characteristic) => this.#characteristic(characteristic, service).element),
    );
    this.#services.set(service.path, node);
    return node;
  }

  /**
   * @param {Characteristic} characteristic
   * @param {Service} service
   */
  #characteristic(characteristic, service) {
    const { descriptors } = characteristic;
    const below = descriptors.map((descriptor) => this.#descriptor(descriptor, descriptors));
    const row = new AttributeRow('characteristic', characteristic, service.characteristics, this.#table, below);
    const description = below.find(({ value }) => value.attribute.uuid === USER_DESCRIPTION)?.value;
    description?.addEventListener('change', () => {
      const text = description.latest && asText(description.latest.hex, 1);
      if (text) {
        row.describeAs(text);
      }
    });
    this.#rows.set(characteristic.path, row);
    return row;
  }

  /**
   * @param {Attribute} descriptor
   * @param {Attribute[]} siblings
   */
  #descriptor(descriptor, siblings) {
    // Descriptors declare no properties. BlueZ writes the one that enables notifications by itself.
    const properties = descriptor.uuid === CLIENT_CONFIGURATION ? ['read'] : ['read', 'write'];
    const row = new AttributeRow('descriptor', { ...descriptor, properties }, siblings, this.#table);
    this.#rows.set(descriptor.path, row);
    return row;
  }
}
