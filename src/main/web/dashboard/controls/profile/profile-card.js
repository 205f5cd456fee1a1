import { h, setText } from '../../../client/dom.js';
import { stringify } from '../../../client/json.js';
import { gateway } from '../../common/session.js';
import { redraw, send } from '../../common/widgets.js';
import { labelOf, timeOf } from '../../common/words.js';
import { ChangeNotice } from '../change-notice.js';
import { readFields } from './field-values.js';
import { commandRow, fieldRow } from './profile-rows.js';

/** @import {Device} from '../../../client/types.js' */
/** @import {Host, Profile, ProfileField} from '../types.js' */
/** @import {FieldRow, Target} from './profile-rows.js' */

/** No event tells of a profile file that has been loaded again. */
const STALE_MS = 10_000;

/** The writable fields and the commands of a device's profile. It is hidden if there are none. */
export class ProfileCard {
  #path;
  #host;
  #onProfile;
  /** @type {ProfileField[]} */
  #writable = [];
  /** @type {string | undefined} That under which the values were read, for a page that shows no table. */
  #readLayout;
  #model = h('span', { className: 'hint' });
  #read = h('button', { className: 'quiet' }, 'Read values');
  #rows = h('div');
  #notice = new ChangeNotice();
  /** @type {Map<string, FieldRow>} */
  #fields = new Map();
  #address = '';
  /** What a profile may match on, as it was at the last request. */
  #asked = { traits: '', at: 0 };

  /**
   * @param {string} path of the device
   * @param {Host} host
   * @param {(profile: Profile) => void} onProfile
   */
  constructor(path, host, onProfile) {
    this.#host = host;
    this.#path = path;
    this.#onProfile = onProfile;
    this.#read.onclick = () => this.#notice.attempt(this.#read, () => this.#readValues());
    const head = h('div', { className: 'card-head' }, h('h3', {}, 'Controls'), this.#model, this.#read);
    const properties = { className: 'card profile', ariaLabel: 'Controls', hidden: true };
    this.element = h('section', properties, head, this.#notice.element, this.#rows);
  }

  /** @param {Device} device */
  show({ address, name, model, state }) {
    this.#address = address;
    const traits = [name, model, state === 'connected'].join();
    if (traits !== this.#asked.traits || performance.now() - this.#asked.at > STALE_MS) {
      this.#load(traits);
    }
  }

  /** @param {string} traits */
  async #load(traits) {
    const asked = (this.#asked = { traits, at: performance.now() });
    // The banner tells of a gateway that is away, and the controls stay as they are until it is back.
    const profile = await send({ path: `${this.#path}/profile` }).catch(() => null);
    if (profile && asked === this.#asked) {
      this.#paint(profile);
      this.#onProfile(profile);
    }
  }

  /** @param {Profile} profile */
  #paint({ model, fields, commands }) {
    const writable = fields.filter((field) => field.writable);
    const units = Object.fromEntries(fields.flatMap(({ name, unit }) => (unit ? [[name, unit]] : [])));
    // A command whose one argument is writable has a row as that field.
    const others = commands.filter((command) => command.arguments.length !== 1 || !command.arguments[0].writable);
    /** @type {Target} */
    const target = {
      path: this.#path,
      layout: () => this.#host.layout() ?? this.#readLayout,
      track: this.#host.track,
      units,
    };
    this.#writable = writable;
    redraw(this.#rows, stringify([writable, others]), () => {
      this.#fields = new Map(writable.map((field) => [field.name, fieldRow(target, field)]));
      const fieldRows = [...this.#fields.values()].map((row) => row.element);
      return [...fieldRows, ...others.map((command) => commandRow(target, command))];
    });
    setText(this.#model, model ?? '');
    this.#read.hidden = writable.length === 0;
    this.element.hidden = writable.length + others.length === 0;
  }

  async #readValues() {
    const names = [...this.#fields.keys()];
    const layout = this.#host.layout() ?? (await gateway.services(this.#address)).layout;
    const values = await readFields(this.#path, this.#writable, layout);
    this.#readLayout = layout;
    values.forEach((value, name) => this.#fields.get(name)?.put(value));
    const unread = names.filter((name) => !values.has(name)).map(labelOf);
    const when = `Read at ${timeOf(new Date().toISOString()).slice(0, 8)}.`;
    this.#notice.show(unread.length > 0 ? `${when} No value could be read for: ${unread.join(', ')}.` : when);
  }
}
