// Reading and storing the definitions of hosted peripherals.
import { GatewayError } from '../../client/error.js';
import { gateway } from '../common/session.js';
import { send } from '../common/widgets.js';

/** @import {Definition, Peripheral} from './types.js' */

/** The gateway's own limit. Checking it first keeps a large file that was chosen by mistake out of the page. */
const MAX_FILE_KB = 128;

/** @param {string} name */
export function pathOf(name) {
  return `/peripherals/${encodeURIComponent(name)}`;
}

/**
 * @param {string} name
 * @returns {Promise<?Peripheral>}
 */
export function findPeripheral(name) {
  return send({ path: pathOf(name) }).catch((error) =>
    error instanceof GatewayError && error.code === 'not-found' ? null : Promise.reject(error),
  );
}

/** @param {string} name */
export function definitionFile(name) {
  return gateway.request('GET', `${pathOf(name)}/definition`);
}

/**
 * A PUT may have overridden the file, so the choices are those in force.
 * @param {string} name
 * @returns {Promise<?Definition>}
 */
export async function loadDefinition(name) {
  const peripheral = await findPeripheral(name);
  return (
    peripheral && {
      text: await definitionFile(name),
      adapter: peripheral.pinnedAdapter ?? '',
      acceptPairing: peripheral.acceptPairing ? 'true' : 'false',
    }
  );
}

/**
 * @param {string} name
 * @param {Definition} definition
 * @returns {Promise<Peripheral>}
 */
export function putDefinition(name, { text, ...choices }) {
  const query = new URLSearchParams(Object.entries(choices).filter(([, value]) => value));
  return gateway.request('PUT', `${pathOf(name)}?${query}`, new Blob([text]));
}

/** @param {File} file in UTF-8, or in UTF-16 with its mark, as PowerShell saves a snapshot */
export async function readDeviceFile(file) {
  if (file.size > MAX_FILE_KB * 1024) {
    throw new Error(`${file.name} is too large. A device file may have ${MAX_FILE_KB} KB at most.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xff: 'utf-16le', 0xfe: 'utf-16be' }[bytes[0]] ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not text in UTF-8 or UTF-16.`);
  }
}
