import { h, setText } from '../../client/dom.js';
import { store } from '../common/store.js';
import { SteadyRows } from '../list/steady-rows.js';
import { isOwn, matching, ORDERS } from '../list/summary.js';
import { countOf, explainEmpty, scanSwitch, searchBox } from '../list/tools.js';
import { deviceCard } from './device-card.js';
import { DeviceTable } from './device-table.js';
import { Filters } from './filters.js';
import { GatewayStatus } from './gateway-status.js';

const CARDS_IN_A_PAGE = 24;
const NONE_YET =
  'Open a device below and give it an alias, or any other setting. It then stays here, with its readings.';

/** The home page: the gateway's state, the user's own devices, and a table of all others. */
export class Overview {
  element = h('div', { className: 'overview' });
  #status = new GatewayStatus();
  #search = searchBox(this.element, () => this.#startOver());
  #filters = new Filters(() => this.#startOver());
  #table;
  #cards;
  #isRecording;
  #ownCount = h('span', { className: 'count' });
  #otherCount = h('span', { className: 'count' });
  #noneOwn = h('p', { className: 'hint' });
  #noOthers = h('p', { className: 'hint' });
  #empty = h('div');

  /** @param {(address: string) => boolean} isRecording */
  constructor(isRecording) {
    this.#isRecording = isRecording;
    const cards = h('ul', { className: 'own' });
    const makeCard = (/** @type {string} */ address) => deviceCard(address, () => isRecording(address));
    this.#cards = new SteadyRows(cards, makeCard, CARDS_IN_A_PAGE, () => this.show());
    this.#table = new DeviceTable(isRecording, () => this.show());
    this.element.append(
      this.#status.element,
      h('div', { className: 'finding' }, this.#search, scanSwitch(), this.#filters.element),
      section('Your devices', this.#ownCount, cards, this.#cards.more, this.#noneOwn),
      section('Other devices', this.#otherCount, this.#table.element, this.#noOthers, this.#empty),
    );
  }

  show() {
    this.#status.show();
    const all = [...store.devices.values()];
    const found = all.filter(this.#filters.test()).filter(matching(this.#search.value, store.now(), this.#isRecording));
    const isNarrowed = this.#filters.isSet || this.#search.value.trim() !== '';

    const own = found.filter(isOwn);
    this.#cards.show(own, ORDERS.name());
    setText(this.#ownCount, own.length > 0 ? countOf(this.#cards.size, own.length) : '');
    const hasNoCards = this.#cards.size === 0 && store.loaded;
    setText(this.#noneOwn, !hasNoCards ? '' : all.some(isOwn) ? 'None of them matches.' : NONE_YET);

    const others = found.filter((device) => !isOwn(device));
    this.#table.show(others);
    setText(this.#otherCount, others.length > 0 ? countOf(this.#table.size, others.length) : '');
    const hasOnlyCards = this.#table.size === 0 && this.#cards.size > 0;
    setText(this.#noOthers, !hasOnlyCards ? '' : isNarrowed ? 'None of them matches.' : 'None has been heard.');
    explainEmpty(this.#empty, this.#table.size === 0 && !hasOnlyCards, isNarrowed);
  }

  #startOver() {
    this.#cards.startOver();
    this.#table.startOver();
    this.show();
  }
}

/**
 * @param {string} title
 * @param {HTMLElement} count
 * @param {HTMLElement[]} content
 */
function section(title, count, ...content) {
  return h('section', { ariaLabel: title }, h('div', { className: 'heading' }, h('h2', {}, title), count), ...content);
}
