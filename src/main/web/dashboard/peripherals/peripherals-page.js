import { h } from '../../client/dom.js';
import { emptyState, Notice, redraw } from '../common/widgets.js';
import { explain } from '../common/words.js';
import { Hosted } from './hosted.js';
import { PeripheralList } from './peripheral-list.js';
import { PeripheralPage } from './peripheral-page.js';

/** The peripherals that the gateway hosts: their list, or the one that the link names. */
export class PeripheralsPage {
  #back = h('a', { className: 'hosted-back', href: '#/peripherals', hidden: true }, '‹ Hosted peripherals');
  #problem = new Notice();
  #content = h('div');
  element = h('article', { className: 'hosted' }, this.#back, this.#problem.element, this.#content);
  #list = new PeripheralList();
  #hosted = new Hosted(
    () => this.#paint(),
    (event) => this.#page?.happened(event),
  );
  /** @type {PeripheralPage | undefined} */
  #page;

  /** @param {string | undefined} name the one that the link names */
  follow(name) {
    if (name === this.#page?.name) {
      return;
    }
    this.#page?.close();
    this.#page = name === undefined ? undefined : new PeripheralPage(name, () => this.#hosted.refresh());
    this.#hosted.refresh();
    // One that has just been made is not in the list yet, and is not called missing before a new list has come.
    this.#paint(false);
    (this.#page ?? this.#list).title.focus({ preventScroll: true });
  }

  close() {
    this.#hosted.close();
    this.#page?.close();
  }

  #paint(isCurrent = true) {
    const { peripherals, problem } = this.#hosted;
    const page = this.#page;
    const peripheral = peripherals?.find(({ name }) => name === page?.name);
    this.#back.hidden = !page;
    this.#problem.show(problem && peripherals ? `This may be out of date. ${explain(problem)}` : '', 'bad');
    if (!peripherals) {
      const reason = problem ? explain(problem) : '';
      this.#showInstead(reason && 'Hosted peripherals cannot be shown', reason);
    } else if (!page) {
      this.#list.show(peripherals);
      redraw(this.#content, 'list', () => [this.#list.element]);
    } else if (peripheral) {
      page.show(peripheral);
      redraw(this.#content, `/${page.name}`, () => [page.element]);
    } else {
      this.#showInstead(
        isCurrent ? 'No such peripheral' : '',
        `This gateway hosts nothing under the name ${page.name}.`,
      );
    }
  }

  /**
   * @param {string} title empty while there is nothing to say yet
   * @param {string} text
   */
  #showInstead(title, text) {
    redraw(this.#content, `?${title}${text}`, () => [title && emptyState(title, h('p', {}, text))]);
  }
}
