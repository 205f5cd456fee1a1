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
  const inFleet = store.gateways.flatMap((gateway) =>
    gateway.adapters.map(({ address, name }) => ({ address, name: `${name} on ${gateway.name}` })),
  );
  return inFleet.length > 0 ? inFleet : ownAdapters();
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
