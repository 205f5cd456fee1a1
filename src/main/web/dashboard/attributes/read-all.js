import { h, setText } from '../../client/dom.js';
import { Notice } from '../common/widgets.js';
import { explain } from '../common/words.js';
import { sweep } from './sweep.js';

/** @import {AttributeValue} from './attribute-value.js' */

const MAX_COSTLY_FAILURES = 3;

/** The button that reads every characteristic that can be read, and stops doing so. */
export class ReadAll {
  button = h('button', {}, 'Read all');
  notice = new Notice();
  #values;
  /** @type {?AbortController} */
  #running = null;

  /** @param {AttributeValue[]} values */
  constructor(values) {
    this.#values = values.filter(({ attribute }) => attribute.properties.includes('read'));
    this.button.hidden = this.#values.length === 0;
    this.button.onclick = () => (this.#running ? this.stop() : this.#run());
  }

  stop() {
    this.#running?.abort();
    this.#use(null);
  }

  /** @param {?AbortController} running */
  #use(running) {
    this.#running = running;
    setText(this.button, running ? 'Stop' : 'Read all');
  }

  async #run() {
    const running = new AbortController();
    const { signal } = running;
    const total = this.#values.length;
    const wanted = this.#values.filter((value) => !value.needsPairing);
    this.#use(running);
    const readOne = async (/** @type {AttributeValue} */ value) => {
      this.notice.show(`Reading ${wanted.indexOf(value) + 1} of ${wanted.length}…`);
      await value.read({ priority: 'low' }).catch((error) => {
        if (!signal.aborted) {
          value.notice.show(explain(error), 'bad');
        }
        throw error;
      });
    };
    // A screen reader waits for the result, and does not say each step.
    this.notice.element.ariaBusy = 'true';
    const { read, failed, cause } = await sweep(wanted, readOne, { signal, maxCostly: MAX_COSTLY_FAILURES });
    if (this.#running && this.#running !== running) {
      return;
    }
    const skipped = total - wanted.length;
    const result = [
      `Read ${read} of ${total}.`,
      failed > 0 && `${failed} failed.`,
      skipped > 0 && `${skipped} skipped for want of pairing.`,
      signal.aborted && 'Stopped.',
      cause && `Stopped: ${explain(cause)}`,
    ];
    this.notice.element.ariaBusy = null;
    this.notice.show(result.filter(Boolean).join(' '), cause ? 'bad' : 'plain');
    this.#use(null);
  }
}
