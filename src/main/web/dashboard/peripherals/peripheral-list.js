import { h } from '../../client/dom.js';
import { linkTo } from '../common/route.js';
import { redraw } from '../common/widgets.js';
import { counted } from '../common/words.js';
import { hint } from '../controls/parts.js';
import { createPeripheral } from './definition-dialog.js';
import { pathOf } from './definitions.js';
import { kindOf, stateChip } from './peripheral-words.js';

/** @import {Peripheral} from './types.js' */

/** All hosted peripherals, each as a link to its page. */
export class PeripheralList {
  #list = h('ul', { className: 'hosted-list' });
  #none = h(
    'p',
    { className: 'card hint', hidden: true },
    'Nothing is hosted yet. Start from an example, or copy a device with Snapshot on its page.',
  );

  constructor() {
    const create = h('button', { className: 'primary', onclick: () => createPeripheral() }, 'New peripheral');
    const about = hint('The gateway as the other end: a GATT server for an app, a stand-in for a device, or a beacon.');
    this.title = h('h2', { tabIndex: -1 }, 'Hosted peripherals');
    const masthead = h('div', { className: 'masthead' }, h('div', {}, this.title, about), create);
    this.element = h('div', {}, masthead, this.#none, this.#list);
  }

  /** @param {Peripheral[]} peripherals */
  show(peripherals) {
    this.#none.hidden = peripherals.length > 0;
    const shown = peripherals.map((one) => [one.name, one.state, one.problem, one.address, factsOf(one)]);
    redraw(this.#list, JSON.stringify(shown), () => peripherals.map(item));
  }
}

/** @param {Peripheral} peripheral */
function item(peripheral) {
  const { name, address, problem } = peripheral;
  const link = h(
    'a',
    { className: 'card', href: linkTo(pathOf(name)) },
    h('span', { className: 'hosted-title' }, h('strong', {}, name), stateChip(peripheral)),
    address && h('code', {}, address),
    h('span', { className: 'hint' }, factsOf(peripheral)),
    problem && h('span', { className: 'notice bad' }, problem),
  );
  return h('li', {}, link);
}

/** @param {Peripheral} peripheral */
function factsOf(peripheral) {
  const { adapter, centrals, notes } = peripheral;
  const visitors = centrals.length > 0 && `${counted(centrals.length, 'central')} connected`;
  return [kindOf(peripheral), adapter, visitors, notes.length > 0 && counted(notes.length, 'note')]
    .filter(Boolean)
    .join(' · ');
}
