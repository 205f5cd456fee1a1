/**
 * @param {BufferSource} source
 * @returns {Uint8Array} a view of the same memory
 */
export function bytesOf(source) {
  if (ArrayBuffer.isView(source)) {
    return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  }
  // A number would make a Uint8Array of so many zeros.
  if (!isBytes(source)) {
    throw new TypeError('The value must be an ArrayBuffer, a typed array or a DataView.');
  }
  return new Uint8Array(source);
}

/**
 * @param {unknown} value
 * @returns {value is BufferSource}
 */
export function isBytes(value) {
  return ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === '[object ArrayBuffer]';
}

/** @param {BufferSource} source */
export function toHex(source) {
  return Array.from(bytesOf(source), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** @param {string} hex as the gateway prints it */
export function fromHex(hex) {
  if (!/^([0-9a-f]{2})*$/i.test(hex)) {
    throw new TypeError('This is not whole bytes in hex.');
  }
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** @param {string} hex */
export function viewOf(hex) {
  return new DataView(fromHex(hex).buffer);
}
