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
 * @property {string} [characteristic]
 */

/** @typedef {{name: string, arguments: ProfileField[], replies: boolean}} ProfileCommand */
/** @typedef {{model: ?string, fields: ProfileField[], commands: ProfileCommand[], hasSchedule: boolean}} Profile */

/**
 * What the controls need of the page that they are on.
 * @typedef {object} Host
 * @property {() => string | undefined} layout that of the table that it shows
 * @property {() => void} letGo ends all by which it holds the link, and its recordings
 * @property {(write: () => Promise<any>) => Promise<any>} track runs a write, and marks the value that it has outdated
 */

export {};
