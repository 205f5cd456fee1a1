import { GatewayError } from '../../../client/error.js';
import { gateway } from '../../common/session.js';

/** The device answers these for one characteristic, and the others may still be read. */
const REFUSALS = ['att-error', 'pairing-required'];

/**
 * Reads what the device has in the fields of these names. A profile's listing does not say where a field lives, so this
 * goes through the characteristics that can be both read and written, until it has them all.
 * @param {string} address
 * @param {string[]} names
 * @returns {Promise<Map<string, unknown>>} without those that no characteristic has given
 */
export async function readFields(address, names) {
  const { layout, services } = await gateway.services(address);
  const all = services.flatMap((service) => service.characteristics);
  const candidates = all
    .filter(({ properties }) => properties.includes('read') && properties.some((one) => one.includes('write')))
    // A twin's value could pass for that of the other.
    .filter(({ uuid }) => all.filter((other) => other.uuid === uuid).length === 1);
  const found = new Map();
  for (const { path } of candidates) {
    if (found.size === names.length) {
      break;
    }
    const { decoded = {} } = await gateway.read(path, { layout }).catch(passOverRefusal);
    names.filter((name) => Object.hasOwn(decoded, name)).forEach((name) => found.set(name, decoded[name]));
  }
  return found;
}

/**
 * @param {unknown} error
 * @returns {{decoded?: Record<string, unknown>}}
 */
function passOverRefusal(error) {
  if (error instanceof GatewayError && REFUSALS.includes(error.code)) {
    return {};
  }
  throw error;
}
