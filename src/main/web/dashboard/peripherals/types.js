// openapi.yaml describes each field.

/** @import {Advertisement, Service} from '../../client/types.js' */

/**
 * @typedef {object} Peripheral
 * @property {string} name
 * @property {'on-air' | 'off-air'} state
 * @property {?string} problem
 * @property {?string} adapter
 * @property {?string} pinnedAdapter
 * @property {?string} address
 * @property {boolean} connectable
 * @property {boolean} acceptPairing
 * @property {Advertisement} advertisement
 * @property {Service[]} services
 * @property {string[]} notes
 * @property {string[]} centrals
 * @property {string[]} subscribed
 * @property {string[]} takenOver
 */

/**
 * @typedef {object} Definition A device file, with the two choices that override it. An empty one leaves it to the file.
 * @property {string} text
 * @property {string} adapter
 * @property {'' | 'true' | 'false'} acceptPairing
 */

export {};
