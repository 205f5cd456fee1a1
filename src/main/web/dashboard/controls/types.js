// The API's objects that only the controls use. openapi.yaml describes each field.

/** @typedef {import('../../client/types.js').Watch} Watch */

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
