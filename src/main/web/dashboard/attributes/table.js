// What a table says of its attributes, and how they are told apart.

/** @import {Attribute, Characteristic, Service, Table} from '../../client/types.js' */

/** @typedef {NonNullable<import('../../client/types.js').Sending['mode']>} WriteMode */

/** @type {Record<string, WriteMode>} By the property that allows each. */
export const WRITE_MODES = { write: 'request', 'write-without-response': 'command', 'reliable-write': 'reliable' };

/** @param {{properties: string[]}} characteristic */
export function notifies({ properties }) {
  return properties.includes('notify') || properties.includes('indicate');
}

/** @param {{properties: string[]}} characteristic */
export function takesWrites({ properties }) {
  return properties.includes('write') || properties.includes('write-without-response');
}

/** @param {Table} table */
export function characteristicsOf(table) {
  return table.services.flatMap((service) => service.characteristics);
}

/** @param {Service} service */
export function serviceName(service) {
  return service.name ?? 'Unknown service';
}

/**
 * @param {Attribute} attribute
 * @param {Attribute[]} siblings
 */
export function countTwins({ uuid }, siblings) {
  return siblings.filter((sibling) => sibling.uuid === uuid).length;
}

/**
 * The shortest path segment that names it alone.
 * @param {Attribute} attribute
 * @param {Attribute[]} siblings
 */
export function segmentOf(attribute, siblings) {
  return attribute.uuid + (countTwins(attribute, siblings) > 1 ? `:${attribute.index}` : '');
}
