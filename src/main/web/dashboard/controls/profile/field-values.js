import { GatewayError } from '../../../client/error.js';
import { gateway } from '../../common/session.js';

/** @import {ProfileField} from '../types.js' */

/** These concern one characteristic, and the others may still be read. */
const REFUSALS = [
  'att-error',
  'pairing-required',
  'operation-not-supported',
  'ambiguous-attribute',
  'attribute-not-found',
];

/**
 * Reads each field from the characteristic to which it is written. Another may have a field of the same name.
 * @param {string} path of the device
 * @param {ProfileField[]} fields
 * @param {string} layout
 * @returns {Promise<Map<string, unknown>>} without those that their characteristic has not given
 */
export async function readFields(path, fields, layout) {
  const found = new Map();
  for (const place of new Set(fields.flatMap(({ characteristic }) => characteristic ?? []))) {
    const { decoded = {} } = await gateway.read(`${path}/characteristics/${place}`, { layout }).catch(passOverRefusal);
    fields
      .filter(({ name, characteristic }) => characteristic === place && Object.hasOwn(decoded, name))
      .forEach(({ name }) => found.set(name, decoded[name]));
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
