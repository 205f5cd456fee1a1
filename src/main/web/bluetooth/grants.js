import { Stored } from './stored.js';

/** @typedef {{address: string, name: ?string, services: string[], companies: number[]}} Grant */

/** The devices that the user has chosen for this site, and what its pages may use of each. All its tabs share them. */
export class Grants {
  #stored;
  #onRevoked;
  /** @type {Map<string, Grant>} */
  #grants = new Map();

  /**
   * @param {string} gatewayUrl
   * @param {(address: string) => void} onRevoked
   */
  constructor(gatewayUrl, onRevoked) {
    this.#stored = new Stored('localStorage', 'devices', gatewayUrl);
    this.#onRevoked = onRevoked;
    this.#stored.onChange(() => this.#load());
    this.#load();
  }

  all() {
    this.#load();
    return [...this.#grants.values()];
  }

  /** @param {string} address */
  has(address) {
    return this.#grants.has(address);
  }

  /** @param {string} address */
  require(address) {
    const grant = this.#grants.get(address);
    if (!grant) {
      throw new DOMException('The page may not use this device. Ask for it with requestDevice().', 'SecurityError');
    }
    return grant;
  }

  /** @param {Grant} grant adds to an earlier one for the same device */
  add({ address, name, services, companies }) {
    const grants = parse(this.#stored.get());
    const earlier = grants.get(address);
    grants.set(address, {
      address,
      name,
      services: [...new Set([...(earlier?.services ?? []), ...services])],
      companies: [...new Set([...(earlier?.companies ?? []), ...companies])],
    });
    this.#save(grants);
  }

  /** @param {string} address */
  revoke(address) {
    const grants = parse(this.#stored.get());
    grants.delete(address);
    this.#save(grants);
  }

  /** @param {Map<string, Grant>} grants */
  #save(grants) {
    this.#stored.set(grants.size > 0 ? JSON.stringify([...grants.values()]) : null);
    this.#adopt(grants);
  }

  #load() {
    this.#adopt(parse(this.#stored.get()));
  }

  /** @param {Map<string, Grant>} grants */
  #adopt(grants) {
    const revoked = [...this.#grants.keys()].filter((address) => !grants.has(address));
    this.#grants = grants;
    revoked.forEach((address) => this.#onRevoked(address));
  }
}

/**
 * Every script of the site can write to its storage, so whatever is not a grant is passed over.
 * @param {?string} text
 * @returns {Map<string, Grant>}
 */
function parse(text) {
  try {
    const items = /** @type {any[]} */ (JSON.parse(text ?? '[]'));
    return new Map(items.filter(isGrant).map((grant) => [grant.address, grant]));
  } catch {
    return new Map();
  }
}

/** @param {any} item */
function isGrant(item) {
  return (
    typeof item?.address === 'string' &&
    /^[0-9A-F]{2}(:[0-9A-F]{2}){5}$/.test(item.address) &&
    (item.name === null || typeof item.name === 'string') &&
    Array.isArray(item.services) &&
    Array.isArray(item.companies)
  );
}
