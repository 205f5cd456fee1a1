import { toHex, viewOf } from '../../client/bytes.js';
import { disconnected } from '../errors.js';
import { longUuid } from '../uuid.js';

/** @import {Attribute, Sending} from '../../client/types.js' */
/** @import {Link} from './link.js' */

const MAX_VALUE_BYTES = 512;

/** The way to one attribute. It is good for one link and one layout, so it cannot come to mean the attribute's twin. */
export class Handle {
  #server;
  #link;
  #path;

  /**
   * @param {{connected: boolean}} server
   * @param {Link} link
   * @param {Attribute} attribute
   */
  constructor(server, link, attribute) {
    this.#server = server;
    this.#link = link;
    this.#path = attribute.path;
    this.uuid = longUuid(attribute.uuid);
  }

  /** @param {Attribute} attribute another on the same link */
  to(attribute) {
    return new Handle(this.#server, this.#link, attribute);
  }

  requireCurrent() {
    if (!this.#server.connected) {
      throw disconnected();
    }
    this.requireSameLink();
  }

  requireSameLink() {
    if (this.#link.ended) {
      throw new DOMException('This attribute is from an earlier connection. Get it again.', 'InvalidStateError');
    }
  }

  async read() {
    this.requireCurrent();
    const { gateway, table } = this.#link;
    return viewOf((await this.#link.run(() => gateway.read(this.#path, { layout: table.layout }))).hex);
  }

  /**
   * @param {BufferSource} value
   * @param {Sending['mode']} [mode]
   */
  async write(value, mode) {
    const hex = toHex(value);
    if (hex.length > 2 * MAX_VALUE_BYTES) {
      throw new DOMException(`A value has at most ${MAX_VALUE_BYTES} bytes.`, 'InvalidModificationError');
    }
    this.requireCurrent();
    const { gateway, table } = this.#link;
    await this.#link.run(() => gateway.write(this.#path, { hex }, { mode, layout: table.layout }), true);
    return viewOf(hex);
  }

  /** @param {(value: DataView) => void} onValue */
  subscribe(onValue) {
    return this.#link.subscribe(this.#path, (hex) => onValue(viewOf(hex)), { layout: this.#link.table.layout });
  }
}

/**
 * Among twins, the standard's singular getters give the first of these.
 * @template {{uuid: string}} T
 * @param {T[]} attributes
 * @param {string | undefined} uuid absent for all
 * @param {string} kind
 */
export function select(attributes, uuid, kind) {
  const found = attributes.filter((attribute) => !uuid || attribute.uuid === uuid);
  if (found.length === 0) {
    throw new DOMException(`There is no ${kind}${uuid ? ` with the UUID ${uuid}` : ''}.`, 'NotFoundError');
  }
  return found;
}
