// Notifications take no format on the gateway, so a chart of raw values needs these here.
import { fromHex } from '../../client/bytes.js';

/** @import {Decoded} from '../../client/types.js' */

const WIDE = ['uint16', 'int16', 'uint24', 'int24', 'uint32', 'int32', 'uint64', 'int64', 'float32', 'float64'];

export const NUMBER_FORMATS = ['uint8', 'int8', ...WIDE, ...WIDE.map((name) => `${name}be`)];

/**
 * @param {string} format one of NUMBER_FORMATS
 * @param {string} hex
 * @returns {{decoded?: Decoded, decodeError?: string}}
 */
export function decodeAs(format, hex) {
  const bits = Number(format.replace(/\D/g, ''));
  const bytes = format.endsWith('be') ? fromHex(hex) : fromHex(hex).reverse();
  if (bytes.length * 8 !== bits) {
    return { decodeError: `The format takes ${bits / 8} bytes, and the value has ${bytes.length}.` };
  }
  if (format.startsWith('float')) {
    const view = new DataView(bytes.buffer);
    const value = bits === 32 ? shortest(view.getFloat32(0)) : view.getFloat64(0);
    return { decoded: Number.isFinite(value) ? { value } : {} };
  }
  const unsigned = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  const value = format.startsWith('int') ? BigInt.asIntN(bits, unsigned) : unsigned;
  return { decoded: { value: Number.isSafeInteger(Number(value)) ? Number(value) : value } };
}

/**
 * The fewest digits that give the same float32: 0.1, and not 0.10000000149011612.
 * @param {number} float
 */
function shortest(float) {
  const candidates = Array.from({ length: 9 }, (_, i) => Number(float.toPrecision(i + 1)));
  return candidates.find((candidate) => Math.fround(candidate) === float) ?? float;
}
