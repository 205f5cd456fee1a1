import { setText } from '../../client/dom.js';
import { menu, send } from '../common/widgets.js';
import { choiceForm } from './choice-form.js';
import { Draft, Fold, hint } from './parts.js';

/** @import {StoredSettings} from './stored-settings.js' */
/** @import {Device} from '../../client/types.js' */

/** @type {[value: string, text: string][]} */
const CHOICES = [
  ['', 'Default'],
  ['true', 'Always'],
  ['false', 'Never'],
];

/** Whether a device goes to MQTT. */
export class PublishingSection {
  #choice;
  #broker = hint();
  #fold;

  /** @param {StoredSettings} settings */
  constructor(settings) {
    const choice = menu('Publish to MQTT', CHOICES);
    const chosen = () => ({ publish: choice.value === '' ? null : choice.value === 'true' });
    const advice = hint('Its broadcasts and watches go to the broker. By default, gattway.mqtt chooses the devices.');
    this.#choice = new Draft(choice);
    this.#fold = new Fold('Publish to MQTT', advice, choiceForm(settings, choice, 'publishing', chosen), this.#broker);
    this.element = this.#fold.element;
    this.element.ontoggle = () => this.element.open && this.#showBroker();
  }

  /** @param {Device} device */
  show({ publish }) {
    this.#choice.follow(String(publish ?? ''));
    this.#fold.show(publish === null ? 'Default' : publish ? 'Always' : 'Never');
  }

  async #showBroker() {
    // A token that is limited to some devices may not see it, and can do without.
    const mqtt = await send({ path: '/mqtt' }).catch(() => null);
    const off = 'MQTT is off on this gateway. Set gattway.mqtt.url to turn it on.';
    setText(this.#broker, mqtt?.state === 'off' ? off : (mqtt?.problem ?? ''));
  }
}
