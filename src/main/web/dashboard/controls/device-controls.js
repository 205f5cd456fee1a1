import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { settingSwitch, withCurl } from '../common/widgets.js';
import { ChangeNotice } from './change-notice.js';
import { ForgetSection } from './forget-section.js';
import { KeySection } from './key-section.js';
import { Draft, hint, stack, verbatimInput } from './parts.js';
import { PinningSection } from './pinning-section.js';
import { ProfileCard } from './profile/profile-card.js';
import { PublishingSection } from './publishing-section.js';
import { SnapshotSection } from './snapshot-section.js';
import { StoredSettings } from './stored-settings.js';
import { WatchSection } from './watches/watch-section.js';

/** @import {Device} from '../../client/types.js' */
/** @import {Host} from './types.js' */

/** A device's controls: those of its profile, and what the gateway stores about it. */
export class DeviceControls {
  #alias;
  #keep;
  #profile;
  #watches;
  #sections;

  /**
   * @param {string} path of the device
   * @param {Host} host
   */
  constructor(path, host) {
    const settings = new StoredSettings(path);
    const notice = new ChangeNotice();
    const alias = verbatimInput({ ariaLabel: 'Alias', placeholder: 'Alias' });
    const chosen = () => ({ alias: alias.value.trim() || null });
    const save = withCurl(h('button', {}, 'Save'), 'alias', () => settings.callFor(chosen()), notice);
    const form = notice.submits(h('form', { className: 'line' }, alias, save), async () => {
      await settings.change(chosen());
      notice.show('Saved.', 'good');
    });
    this.#alias = new Draft(alias);
    const keepCall = (/** @type {boolean} */ keepConnected) => settings.callFor({ keepConnected });
    this.#keep = settingSwitch('Keep connected', keepCall, (device) => store.update(device), notice);

    this.#watches = new WatchSection(settings);
    this.#profile = new ProfileCard(path, host, (profile) => this.#watches.showProfile(profile));
    this.#sections = [
      this.#watches,
      new KeySection(settings),
      new PublishingSection(settings),
      new PinningSection(settings),
      new SnapshotSection(path),
      new ForgetSection(settings, host.letGo),
    ];
    const advice = hint('An alias can stand for the address in URLs. All settings outlast a restart.');
    this.element = h(
      'section',
      { className: 'card settings', ariaLabel: 'Settings' },
      h('h3', {}, 'Settings'),
      stack(form, this.#keep.element, advice, notice.element),
      h('div', { className: 'folds' }, ...this.#sections.map((section) => section.element)),
    );
    /** The profile's fields and commands, which the page puts above the attributes. */
    this.profileElement = this.#profile.element;
  }

  /** @param {Device} device */
  show(device) {
    this.#alias.follow(device.alias ?? '');
    this.#keep.input.checked = device.keepConnected;
    this.#profile.show(device);
    this.#sections.forEach((section) => section.show(device));
  }

  close() {
    this.#watches.close();
  }
}
