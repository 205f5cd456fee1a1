import { GatewayError } from '../client/error.js';

/** @type {Record<string, string>} */
const BY_CODE = {
  'attribute-not-found': 'InvalidStateError',
  'layout-changed': 'InvalidStateError',
  'invalid-request': 'NotSupportedError',
  'operation-not-supported': 'NotSupportedError',
  'value-too-long': 'InvalidModificationError',
  'pairing-failed': 'SecurityError',
  'pairing-required': 'SecurityError',
  forbidden: 'SecurityError',
  unauthenticated: 'SecurityError',
};

/** @type {Record<string, string>} */
const SCAN_BY_CODE = {
  'adapter-unavailable': 'InvalidStateError',
  forbidden: 'SecurityError',
  unauthenticated: 'SecurityError',
};

/** @type {Record<number, string>} */
const BY_ATT_CODE = {
  0x01: 'InvalidStateError',
  0x05: 'SecurityError',
  0x08: 'SecurityError',
  0x0c: 'SecurityError',
  0x0d: 'InvalidModificationError',
  0x0f: 'SecurityError',
};

/**
 * The standard's error for one of the gateway's, which stays as its `cause`.
 * @param {unknown} error
 */
export function standardError(error, isWrite = false) {
  if (!(error instanceof GatewayError)) {
    return error;
  }
  const { attCode } = error.problem;
  const name = attCode === undefined ? (BY_CODE[error.code] ?? 'NetworkError') : attErrorName(attCode, isWrite);
  return named(name, error);
}

/**
 * The standard's error for a scan or a watch that cannot start.
 * @param {unknown} error
 */
export function scanError(error) {
  return error instanceof GatewayError ? named(SCAN_BY_CODE[error.code] ?? 'UnknownError', error) : error;
}

/**
 * Whether the gateway turns the socket away, so that no stream goes on without another token.
 * @param {{state: string}} gateway
 */
export function isRefused({ state }) {
  return state === 'unauthenticated' || state === 'forbidden';
}

export function disconnected() {
  return new DOMException('The GATT server is disconnected. Call device.gatt.connect() first.', 'NetworkError');
}

/**
 * @param {string} name
 * @param {GatewayError} cause
 */
function named(name, cause) {
  const error = new DOMException(cause.message, name);
  return Object.defineProperty(error, 'cause', { value: cause, writable: true, configurable: true });
}

/**
 * @param {number} attCode
 * @param {boolean} isWrite
 */
function attErrorName(attCode, isWrite) {
  const isApplications = attCode >= 0x80 && attCode <= 0x9f;
  return isWrite && isApplications ? 'InvalidModificationError' : (BY_ATT_CODE[attCode] ?? 'NotSupportedError');
}
