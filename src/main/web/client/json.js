// JSON in which a 64-bit integer keeps every digit, as a bigint.

/**
 * @param {string} text
 * @returns {any}
 */
export function parse(text) {
  return /[:,[]\s*-?\d{16}|^\s*-?\d{16}/.test(text) ? JSON.parse(text, keepDigits) : JSON.parse(text);
}

/** @param {unknown} value */
export function stringify(value) {
  return JSON.stringify(value, (key, item) =>
    typeof item === 'bigint' ? /** @type {any} */ (JSON).rawJSON(item.toString()) : item,
  );
}

/**
 * @param {string} key
 * @param {unknown} value
 * @param {{source?: string}} [context]
 */
function keepDigits(key, value, context) {
  if (typeof value !== 'number' || Number.isSafeInteger(value) || !Number.isInteger(value)) {
    return value;
  }
  return context?.source && /^-?\d+$/.test(context.source) ? BigInt(context.source) : value;
}
