import { menu } from '../common/widgets.js';
import { allAdapters, offerAdapters, ownAdapters } from './adapter-menu.js';
import { choiceForm } from './choice-form.js';
import { Draft, Fold, hint } from './parts.js';

/** @import {StoredSettings} from './stored-settings.js' */
/** @import {Device} from '../../client/types.js' */

/** The only adapter that a device may use. */
export class PinningSection {
  #menu = menu('Pin to adapter', []);
  #choice = new Draft(this.#menu);
  #fold;

  /** @param {StoredSettings} settings */
  constructor(settings) {
    const form = choiceForm(settings, this.#menu, 'pinning', () => ({ adapter: this.#menu.value || null }));
    const advice = hint('A pinned device uses only that adapter, with no failover. A link on another one ends.');
    this.#fold = new Fold('Pin to adapter', advice, form);
    this.element = this.#fold.element;
  }

  /** @param {Device} device */
  show({ pinnedAdapter }) {
    // The configuration may give a name where PATCH stores an address.
    const pinned = ownAdapters().find(({ name }) => name === pinnedAdapter)?.address ?? pinnedAdapter ?? '';
    const adapters = allAdapters();
    offerAdapters(this.#menu, 'Any adapter', adapters, pinned);
    this.#choice.follow(pinned);
    this.#fold.show(adapters.find(({ address }) => address === pinned)?.name ?? (pinned || 'Any'));
  }
}
