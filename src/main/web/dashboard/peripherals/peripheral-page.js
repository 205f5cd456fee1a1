import { h, setText } from '../../client/dom.js';
import { Recorder } from '../history/recorder.js';
import { redraw, send, showFacts } from '../common/widgets.js';
import { spaced } from '../common/words.js';
import { ChangeNotice } from '../controls/change-notice.js';
import { askFirst, hint, saveYaml } from '../controls/parts.js';
import { editPeripheral } from './definition-dialog.js';
import { definitionFile, pathOf } from './definitions.js';
import { HostedAttributes } from './hosted-attributes.js';
import { kindOf, shortPath, stateChip } from './peripheral-words.js';

/** @import {Child} from '../../client/dom.js' */
/** @import {GatewayEvent} from '../../client/types.js' */
/** @import {Peripheral} from './types.js' */

/** One hosted peripheral: its state, its values, and what centrals do with it. */
export class PeripheralPage {
  #onChanged;
  #notice = new ChangeNotice();
  #facts = h('p');
  #problem = h('div', { className: 'callout', role: 'status' });
  #attributes = new HostedAttributes();
  #centrals = h('div');
  #broadcast = h('dl', { className: 'raw' });
  #notes = h('ul', { className: 'bullets hint' });
  #notesCard = card('Differences from its file', this.#notes);
  #quiet = hint('Connections, writes and subscriptions appear here while this page is open.');
  #log;

  /**
   * @param {string} name
   * @param {() => void} onChanged is told when the user has changed or deleted it
   */
  constructor(name, onChanged) {
    this.name = name;
    this.#onChanged = onChanged;
    this.#log = new Recorder(`peripherals/${name}`);
    this.title = h('h2', { tabIndex: -1 }, name);
    const actions = h(
      'div',
      { className: 'line' },
      this.#button('Edit', () => editPeripheral(name, onChanged)),
      this.#button('Download', async () => saveYaml(name, await definitionFile(name))),
      h('button', { className: 'danger', onclick: () => this.#delete() }, 'Delete'),
    );
    const main = h(
      'div',
      {},
      this.#problem,
      this.#attributes.element,
      card('Activity', this.#quiet, this.#log.element),
    );
    const side = h('div', {}, card('Centrals', this.#centrals), card('Broadcast', this.#broadcast), this.#notesCard);
    this.element = h(
      'div',
      {},
      h('div', { className: 'masthead' }, h('div', {}, this.title, this.#facts), actions),
      this.#notice.element,
      h('div', { className: 'hosted-columns' }, main, side),
    );
  }

  /** @param {Peripheral} peripheral */
  show(peripheral) {
    const { state, address, adapter, pinnedAdapter, acceptPairing, problem, centrals, notes } = peripheral;
    const place = pinnedAdapter ? `pinned to ${adapter ?? pinnedAdapter}` : adapter;
    const facts = [kindOf(peripheral), place, acceptPairing && 'anyone may pair'].filter(Boolean).join(' · ');
    redraw(this.#facts, [state, address, facts].join(), () => [
      stateChip(peripheral),
      address && h('code', {}, address),
      h('span', { className: 'hint' }, facts),
    ]);
    setText(this.#problem, problem ? `${problem} It comes back by itself.` : '');
    redraw(this.#centrals, centrals.join(), () =>
      centrals.length > 0 ? centrals.map((one) => h('p', { className: 'mono' }, one)) : [hint('None is connected.')],
    );
    showFacts(this.#broadcast, broadcastOf(peripheral));
    redraw(this.#notes, notes.join(), () => notes.map((note) => h('li', {}, note)));
    this.#notesCard.hidden = notes.length === 0;
    this.#attributes.show(peripheral);
  }

  /** @param {GatewayEvent} event of any peripheral, or about the stream */
  happened(event) {
    if (event.type === 'gap' || event.type === 'problem') {
      this.#log.interrupt(event);
    } else if (event.type === 'peripheral' && event.peripheral === this.name) {
      const { at, action, central, path, hex, offset, attCode, detail } = event;
      const refusal = attCode && `refused with 0x${attCode.toString(16).padStart(2, '0')}`;
      const note = [path && shortPath(path), central, offset && `at offset ${offset}`, refusal, detail];
      this.#log.add({ at, type: action, hex, note: note.filter(Boolean).join(' · ') });
      this.#attributes.written(path);
    }
    this.#quiet.hidden ||= !this.#log.isEmpty;
  }

  close() {
    this.#attributes.close();
    this.#log.close();
  }

  /**
   * @param {string} label
   * @param {() => Promise<unknown>} work
   */
  #button(label, work) {
    const button = h('button', { onclick: () => this.#notice.attempt(button, work) }, label);
    return button;
  }

  #delete() {
    const call = { method: 'DELETE', path: pathOf(this.name) };
    const work = async () => {
      await send(call);
      location.hash = '#/peripherals';
      this.#onChanged();
    };
    askFirst(
      { title: `Delete ${this.name}?`, verb: 'Delete', callFor: () => call, work },
      h('p', {}, 'It goes off the air, and its device file is erased. To keep the file, download it first.'),
    );
  }
}

/**
 * @param {string} title
 * @param {Child[]} content
 */
function card(title, ...content) {
  return h('section', { className: 'card', ariaLabel: title }, h('h3', {}, title), ...content);
}

/**
 * @param {Peripheral} peripheral
 * @returns {[string, string][]}
 */
function broadcastOf({ advertisement: { name, serviceUuids, manufacturerData, serviceData }, connectable }) {
  const facts = [
    ['Name', name],
    ['Connectable', connectable ? 'Yes' : 'No'],
    ['Services', serviceUuids.join(', ')],
    ...Object.entries(manufacturerData).map(([company, hex]) => [`Manufacturer ${company}`, spaced(hex)]),
    ...Object.entries(serviceData).map(([uuid, hex]) => [`Service ${uuid}`, spaced(hex)]),
  ];
  return /** @type {[string, string][]} */ (facts.filter(([, text]) => text));
}
