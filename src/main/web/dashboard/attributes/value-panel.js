import { h, setText } from '../../client/dom.js';
import { decodeAs, NUMBER_FORMATS } from './number-formats.js';
import { Recorder } from '../history/recorder.js';
import { gateway } from '../common/session.js';
import { store } from '../common/store.js';
import { menu, Notice, showFacts, withCurl } from '../common/widgets.js';
import { asText, labelOf, spaced, timeOf, withUnit } from '../common/words.js';
import { writeForm } from './write-form.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {Attribute, GatewayEvent, Value} from '../../client/types.js' */

/** Reads, writes and subscribes to one attribute. Each call carries the layout, so none can reach another. */
export class ValuePanel {
  #attribute;
  #layout;
  #onValue;
  #notice = new Notice();
  #readings = h('dl', { className: 'readings' });
  #raw = h('dl', { className: 'raw' });
  #format = menu('Show as', [
    ['', 'Automatic'],
    ...NUMBER_FORMATS.map((name) => /** @type {[string, string]} */ ([name, name])),
  ]);
  #subscribeButton = h('button', {}, 'Subscribe');
  #recorder;
  /** @type {?Promise<Subscription>} */
  #subscription = null;
  /** @type {?Value} */
  #latest = null;

  /**
   * @param {Attribute & {units?: Record<string, string>}} attribute
   * @param {string[]} properties
   * @param {string} layout
   * @param {(text: string) => void} onValue gets the latest value in brief
   */
  constructor(attribute, properties, layout, onValue) {
    const { path } = attribute;
    this.#attribute = attribute;
    this.#layout = layout;
    this.#onValue = onValue;
    this.#recorder = new Recorder(path, attribute.units, () => this.#paint());

    const read = h('button', {}, 'Read');
    read.onclick = () =>
      this.#notice.attempt(read, async () => this.#got('read', await gateway.read(path, { layout })));
    this.#subscribeButton.onclick = () => (this.isSubscribed ? this.unsubscribe() : this.#subscribe());
    this.#format.onchange = () => this.#paint();

    const readCall = () => ({ path: `${path}/value`, layout, query: { format: this.#format.value } });
    const streamCall = () => ({ path: `${path}/notifications`, layout, stream: true });
    const reads = properties.includes('read');
    const notifies = properties.includes('notify') || properties.includes('indicate');
    const written = (/** @type {string} */ note) =>
      this.#recorder.add({ at: new Date().toISOString(), type: 'write', note });
    this.element = h(
      'div',
      { className: 'panel stack' },
      (reads || notifies) &&
        h(
          'div',
          { className: 'line' },
          reads && withCurl(read, 'read', readCall, this.#notice),
          notifies && withCurl(this.#subscribeButton, 'subscribe', streamCall, this.#notice),
          this.#format,
        ),
      writeForm(path, properties, layout, this.#notice, written),
      this.#notice.element,
      h('div', { className: 'value' }, this.#readings, this.#raw),
      this.#recorder.element,
    );
  }

  get isSubscribed() {
    return this.#subscription !== null;
  }

  get hasLog() {
    return !this.#recorder.isEmpty;
  }

  unsubscribe() {
    this.#subscription?.then(
      (subscription) => {
        subscription.close();
        this.#recorder.add({ at: new Date().toISOString(), type: 'unsubscribed', breaks: true });
      },
      () => {},
    );
    this.#use(null);
  }

  close() {
    this.unsubscribe();
    this.#recorder.close();
  }

  #subscribe() {
    this.#notice.attempt(this.#subscribeButton, async () => {
      const opening = gateway.subscribe(this.#attribute.path, (event) => this.#happened(event), {
        layout: this.#layout,
      });
      this.#use(opening);
      await opening.catch((error) => {
        if (this.#subscription === opening) {
          this.#use(null);
          throw error;
        }
      });
    });
  }

  /** @param {?Promise<Subscription>} subscription */
  #use(subscription) {
    this.#subscription = subscription;
    setText(this.#subscribeButton, subscription ? 'Unsubscribe' : 'Subscribe');
    this.#subscribeButton.className = subscription ? 'active' : '';
    store.changed();
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (event.type === 'notification') {
      this.#got(event.type, event);
      return;
    }
    if (event.type === 'firmware' && event.state === 'uploading') {
      // These come many times a second, and would crowd the values out of the log.
      return;
    }
    this.#recorder.interrupt(event);
    if (event.type === 'subscribed') {
      this.#notice.show('');
    } else if (event.type === 'problem') {
      this.#notice.show(event.detail, 'bad');
      if (event.fatal) {
        this.#use(null);
      }
    }
  }

  /**
   * @param {string} type
   * @param {Value} value
   */
  #got(type, value) {
    this.#latest = value;
    const { decoded, decodeError } = this.#meaningOf(value);
    this.#recorder.add({ at: value.at, type, hex: value.hex, decoded, note: decodeError });
  }

  /** @param {Value} value */
  #meaningOf(value) {
    return this.#format.value ? decodeAs(this.#format.value, value.hex) : value;
  }

  #paint() {
    if (!this.#latest) {
      return;
    }
    const { hex, at } = this.#latest;
    const { decoded = {}, decodeError } = this.#meaningOf(this.#latest);
    /** @type {[string, string][]} */
    const readings = Object.entries(decoded).map(([field, value]) => [
      labelOf(field),
      withUnit(field, value, this.#attribute.units),
    ]);
    const text = readings.length > 0 ? null : asText(hex);
    const raw = [
      ['Hex', spaced(hex)],
      ['Text', text],
      ['Not decoded', decodeError],
      ['At', timeOf(at)],
    ];
    showFacts(this.#readings, readings);
    showFacts(this.#raw, /** @type {[string, string][]} */ (raw.filter(([, shown]) => shown)));
    this.#onValue(readings[0]?.[1] ?? text ?? spaced(hex));
  }
}
