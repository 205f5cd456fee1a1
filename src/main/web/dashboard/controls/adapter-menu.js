import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { redraw } from '../common/widgets.js';

/** @typedef {{address: string, name: string}} Place An adapter, under the name that a user knows it by. */

/** @returns {Place[]} this gateway's adapters */
export function ownAdapters() {
  return store.adapters.map(({ address, name }) => ({ address, name }));
}

/** @returns {Place[]} those of the whole fleet, if there is one */
export function allAdapters() {
  /** @type {Map<string, string[]>} Simulated adapters and cheap dongles share an address, and a pin then means any of them. */
  const names = new Map();
  for (const gateway of store.gateways) {
    for (const { address, name } of gateway.adapters) {
      names.set(address, [...(names.get(address) ?? []), `${name} on ${gateway.name}`]);
    }
  }
  return names.size > 0 ? [...names].map(([address, all]) => ({ address, name: all.join(' or ') })) : ownAdapters();
}

/**
 * Offers the adapters by address, which outlasts their names. What is pinned or chosen stays on offer when it goes.
 * @param {HTMLSelectElement} select
 * @param {string} unpinned the text of the first option
 * @param {Place[]} adapters
 * @param {string} pinned
 */
export function offerAdapters(select, unpinned, adapters, pinned) {
  const chosen = select.value;
  const options = new Map([['', unpinned]]);
  adapters.forEach(({ address, name }) => options.set(address, `${name} (${address})`));
  for (const address of [pinned, chosen].filter((address) => !options.has(address))) {
    options.set(address, `${address} (missing)`);
  }
  redraw(select, JSON.stringify([...options]), () =>
    [...options].map(([value, text]) => h('option', { value, selected: value === chosen }, text)),
  );
}
