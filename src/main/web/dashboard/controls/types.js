// The API's objects that only the controls use. openapi.yaml describes each field.

/** @import {Device} from '../../client/types.js' */

/** @typedef {{path?: string, every?: string, steps?: {op: string}[], force?: boolean}} Watch */

/**
 * @typedef {object} Settings
 * @property {?string} pinnedAdapter
 * @property {Watch[]} watch
 * @property {?object[]} setup
 * @property {boolean} useProfile
 * @property {boolean} hasKey
 * @property {?boolean} publish
 */

/** @typedef {Device & Settings} StoredDevice */

/**
 * @typedef {object} ProfileField
 * @property {string} name
 * @property {'number' | 'boolean' | 'text' | 'list'} type
 * @property {string} [unit]
 * @property {number | bigint} [min]
 * @property {number | bigint} [max]
 * @property {unknown[]} [values]
 * @property {boolean} writable
 */

/** @typedef {{name: string, arguments: ProfileField[], replies: boolean}} ProfileCommand */
/** @typedef {{model: ?string, fields: ProfileField[], commands: ProfileCommand[], hasSchedule: boolean}} Profile */

export {};
