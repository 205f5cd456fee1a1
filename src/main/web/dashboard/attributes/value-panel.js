import { h, setText } from '../../client/dom.js';
import { menu, withCurl } from '../common/widgets.js';
import { NUMBER_FORMATS } from './number-formats.js';
import { notifies, WRITE_MODES } from './table.js';
import { ValueView } from './value-view.js';
import { WriteForm } from './write-form.js';

/** @import {Table} from '../../client/types.js' */
/** @import {AttributeValue} from './attribute-value.js' */

/** What an open row shows: every action on its attribute, the whole value, and the log. */
export class ValuePanel {
  #value;
  #view = new ValueView();
  #subscribe = h('button');

  /**
   * @param {AttributeValue} value
   * @param {Table} table
   */
  constructor(value, table) {
    const { attribute, layout, notice } = value;
    const { path, properties } = attribute;
    this.#value = value;
    this.writeForm = properties.some((property) => property in WRITE_MODES) ? new WriteForm(value, table) : null;

    const read = h('button', {}, 'Read');
    const format = menu('Show as', [
      ['', 'Automatic'],
      ...NUMBER_FORMATS.map((name) => /** @type {[string, string]} */ ([name, name])),
    ]);
    read.onclick = () => notice.attempt(read, () => value.read());
    format.onchange = () => value.showAs(format.value);
    this.#subscribe.onclick = () => value.toggleSubscription();

    const readCall = () => ({ path: `${path}/value`, layout, query: { format: format.value } });
    const streamCall = () => ({ path: `${path}/notifications`, layout, stream: true });
    const actions = [
      properties.includes('read') && withCurl(read, 'read', readCall, notice),
      notifies(attribute) && withCurl(this.#subscribe, 'subscribe', streamCall, notice),
    ];
    this.element = h(
      'div',
      { className: 'panel stack' },
      actions.some(Boolean) && h('div', { className: 'line' }, ...actions, format),
      this.#view.element,
      this.writeForm?.element,
      value.recorder.element,
    );
    value.addEventListener('change', () => this.#paint());
    this.#paint();
  }

  #paint() {
    const { latest, isSubscribed, attribute } = this.#value;
    setText(this.#subscribe, isSubscribed ? 'Unsubscribe' : 'Subscribe');
    this.#subscribe.className = isSubscribed ? 'active' : '';
    if (latest) {
      this.#view.show(latest, attribute.units);
    }
  }
}
