import { h } from '../../../client/dom.js';
import { stringify } from '../../../client/json.js';
import { gateway } from '../../common/session.js';
import { store } from '../../common/store.js';
import { Notice, redraw, settingSwitch } from '../../common/widgets.js';
import { timeOf } from '../../common/words.js';
import { ChangeNotice } from '../change-notice.js';
import { askFirst, Fold, hint } from '../parts.js';
import { askForWatch } from './watch-dialog.js';
import { edited } from './watch-edit.js';
import { scheduleOf, subjectOf } from './watch-words.js';

/** @import {Subscription} from '../../../client/subscription.js' */
/** @import {GatewayEvent} from '../../../client/types.js' */
/** @import {StoredSettings} from '../stored-settings.js' */
/** @import {Device} from '../../../client/types.js' */
/** @import {Profile, Watch} from '../types.js' */
/** @import {WatchEdit} from './watch-edit.js' */

/** What the gateway follows on a device with no client present. */
export class WatchSection {
  #settings;
  #notice = new ChangeNotice();
  #problem = new Notice();
  #list = h('ul', { className: 'watches' });
  #add = h('button', { onclick: () => this.#edit(undefined) }, 'Add watch');
  #useProfile;
  #fold;
  #profileHasSchedule = false;
  /** @type {Device | undefined} */
  #device;
  /** @type {Promise<Subscription | undefined> | undefined} */
  #problems;

  /** @param {StoredSettings} settings */
  constructor(settings) {
    this.#settings = settings;
    const profileCall = (/** @type {boolean} */ useProfile) => settings.callFor({ useProfile });
    this.#useProfile = settingSwitch(
      'Run the profile’s setup and watches',
      profileCall,
      (one) => store.update(one),
      this.#notice,
    );
    this.#fold = new Fold(
      'Watches',
      hint('The gateway follows these with no client present, for events, metrics and MQTT.'),
      this.#list,
      this.#problem.element,
      h('div', {}, this.#add),
      this.#useProfile.element,
      this.#notice.element,
    );
    this.element = this.#fold.element;
    this.element.ontoggle = () => (this.element.open ? this.#listen() : this.close());
  }

  /** @param {Device} device */
  show(device) {
    this.#device = device;
    const { watch, useProfile } = device;
    const own = watch.length > 0 && String(watch.length);
    this.#fold.show([own, useProfile && 'Profile'].filter(Boolean).join(' + ') || 'None');
    redraw(this.#list, stringify(watch), () => watch.map((one) => this.#row(one)));
    this.#list.hidden = watch.length === 0;
    this.#useProfile.input.checked = useProfile;
    this.#useProfile.element.hidden = !useProfile && !this.#profileHasSchedule;
  }

  /** @param {Profile} profile */
  showProfile({ hasSchedule }) {
    this.#profileHasSchedule = hasSchedule;
    store.changed();
  }

  close() {
    this.#problems?.then((subscription) => subscription?.close());
    this.#problems = undefined;
    this.#problem.show('');
  }

  /** The gateway takes any path, and finds out only on the device that it is wrong. */
  #listen() {
    const show = (/** @type {GatewayEvent} */ event) => {
      if (event.type === 'problem') {
        this.#problem.show(`Last problem, at ${timeOf(event.at).slice(0, 8)}: ${event.detail}`, 'bad');
      }
    };
    const filter = { type: ['problem'], device: this.#device?.address };
    // The banner tells of a gateway that is away.
    this.#problems ??= gateway.subscribe('/events', show, filter).catch(() => undefined);
  }

  /** @param {Watch} watch */
  #row(watch) {
    const subject = subjectOf(watch);
    /** @param {string} verb @param {() => void} onclick */
    const button = (verb, onclick) =>
      h('button', { className: 'quiet', ariaLabel: `${verb} ${subject}`, onclick }, verb);
    return h(
      'li',
      {},
      h('code', {}, ...subject.split(/(?<=\/)/).flatMap((part) => [part, h('wbr')])),
      h('span', { className: 'hint' }, scheduleOf(watch)),
      button('Edit', () => this.#edit(watch)),
      button('Remove', () => this.#remove(watch)),
    );
  }

  /** @param {Watch | undefined} from */
  #edit(from) {
    if (this.#device) {
      askForWatch(this.#device, from, {
        save: (to) => this.#save({ from, to }),
        callFor: (to) => this.#callFor({ from, to }),
      });
    }
  }

  /** @param {Watch} from */
  #remove(from) {
    const work = () => this.#save({ from }).then(() => this.#add.focus());
    if (from.steps) {
      const warning = h('p', {}, `It has ${subjectOf(from)}. Only the API can set them again.`);
      askFirst({ title: 'Remove this watch?', verb: 'Remove', callFor: () => this.#callFor({ from }), work }, warning);
    } else {
      this.#notice.attempt(this.#list, work, true);
    }
  }

  /** @param {WatchEdit} edit */
  async #save(edit) {
    const watch = edited((await this.#settings.current()).watch, edit);
    this.#problem.show('');
    this.#notice.show('');
    await this.#settings.change({ watch });
  }

  /** @param {WatchEdit} edit */
  #callFor(edit) {
    const watch = edited(this.#device?.watch ?? [], edit);
    if (watch.some(({ steps }) => steps)) {
      throw new Error('No command was copied: it would hold the steps of a watch, which may write a password.');
    }
    return this.#settings.callFor({ watch });
  }
}
