import { h, setText } from '../../client/dom.js';
import { fileTarget } from './file-drop.js';
import { gateway } from '../common/session.js';
import { isRunning, UpdateTracker } from './update-tracker.js';
import { chip, menu, Notice, openDialog, redraw, showFacts } from '../common/widgets.js';
import { explain, labelOf, titleOf } from '../common/words.js';

/** @import {Device, Firmware, FirmwareImage, FirmwareProtocol, FirmwareUpdate} from '../../client/types.js' */

/** @type {Map<string, FirmwareProtocol>} By the service that a device shows. */
const PROTOCOLS = new Map([
  ['8d53dc1d-1db7-4cd3-868b-8a527460aa84', 'smp'],
  ['fe59', 'nordic-dfu'],
]);
const PROTOCOL_NAMES = { smp: 'MCUmgr SMP', 'nordic-dfu': 'Nordic DFU' };

/** @type {Record<string, string>} */
const MODES = {
  'test-and-confirm': 'The image is confirmed once it is seen to run.',
  'test-only': 'The image runs unconfirmed, so the next reset brings back the old one.',
  'confirm-first': 'The image is confirmed before it has run, so the device cannot go back.',
};

const FLAGS = /** @type {const} */ (['active', 'confirmed', 'pending', 'permanent']);
const HASH_DIGITS = 8;

/** A device's firmware, and the way to update it. It is hidden for a device that shows no such way. */
export class FirmwareCard {
  #device;
  #path;
  #tracker;
  #onRunning;
  #running = false;
  /** @type {string[]} The services of the device's table, once that is loaded. */
  #services = [];
  /** @type {?Firmware} */
  #firmware = null;
  /** How often the device has been asked, by which a late answer is told. */
  #asked = 0;
  /** @type {?HTMLDialogElement} */
  #confirmation = null;

  #facts = h('dl', { className: 'raw' });
  #images = h('ul', { className: 'images', ariaLabel: 'Images' });
  #unread = h('p', { className: 'hint' });
  #mode = menu(
    'Mode',
    Object.keys(MODES).map((mode) => [mode, labelOf(mode)]),
  );
  #modeField = h('label', { className: 'field' }, 'Mode', this.#mode);
  #target = fileTarget('Drop a firmware file here, or choose one', (files) => this.#offer(files));
  #form = h('div', { className: 'stack' }, this.#modeField, this.#target.element);
  #bar = h('progress', { ariaLabel: 'Firmware update' });
  #amount = h('span', { className: 'count' });
  #cancel = h('button', {}, 'Cancel');
  #progress = h('div', { className: 'progress line', tabIndex: -1 }, this.#bar, this.#amount, this.#cancel);
  #result = new Notice();
  #notice = new Notice();
  #needsAdmin = h('p', { className: 'hint' }, 'Seeing and updating the firmware needs a token with the scope admin.');

  /**
   * @param {Device} device
   * @param {(running: boolean) => void} onRunning hears when an update is first seen to run, and when it has ended
   */
  constructor(device, onRunning) {
    this.#device = device;
    this.#path = `/devices/${device.address}/firmware`;
    this.#onRunning = onRunning;
    this.#cancel.onclick = () => this.#notice.attempt(this.#cancel, () => gateway.request('DELETE', this.#path));
    const parts = [this.#facts, this.#images, this.#unread, this.#result.element, this.#progress, this.#form];
    this.element = h(
      'section',
      { className: 'card firmware', ariaLabel: 'Firmware', hidden: true },
      h('h3', {}, 'Firmware'),
      h('div', { className: 'stack' }, ...parts, this.#notice.element, this.#needsAdmin),
    );
    this.#tracker = new UpdateTracker(device.address, () => this.#updateChanged());
    this.#tracker.refresh();
  }

  get isUpdating() {
    return this.#running;
  }

  /** @param {Device} device */
  show(device) {
    this.#device = device;
    this.#paint();
  }

  /**
   * Asking for the version connects, so it waits for the page's link.
   * @param {string[]} services those of the table
   */
  connected(services) {
    this.#services = services;
    if (this.#protocol && !this.#tracker.forbidden) {
      this.#read();
    }
    this.#paint();
  }

  close() {
    this.#tracker.close();
    this.#confirmation?.close();
  }

  get #protocol() {
    const shown = [...this.#services, ...(this.#device.advertisement?.serviceUuids ?? [])];
    const byService = shown.map((uuid) => PROTOCOLS.get(uuid)).find(Boolean);
    return this.#firmware?.protocol ?? byService ?? this.#tracker.update?.protocol;
  }

  async #read() {
    const asked = ++this.#asked;
    /** @type {Firmware} */
    const firmware = await gateway
      .request('GET', this.#path)
      .catch((error) => ({ problem: { code: error.code, detail: explain(error) } }));
    if (asked === this.#asked) {
      this.#firmware = firmware;
      this.#paint();
    }
  }

  #updateChanged() {
    const running = isRunning(this.#tracker.update);
    if (running === this.#running) {
      this.#paint();
      return;
    }
    this.#running = running;
    // What was read before is out of date.
    this.#asked++;
    this.#firmware = null;
    this.#notice.show('');
    const hadFocus = this.element.contains(document.activeElement);
    this.#paint();
    if (hadFocus) {
      // Not on Cancel, which a second press of the key would set off.
      (running ? this.#progress : this.#target.button).focus();
    }
    this.#onRunning(running);
  }

  #paint() {
    const { update, forbidden } = this.#tracker;
    const protocol = this.#protocol;
    const { version, images, problem } = this.#firmware ?? {};
    this.element.hidden = !protocol && !update;
    const facts = [
      ['Version', version],
      ['Protocol', protocol && PROTOCOL_NAMES[protocol]],
    ];
    showFacts(this.#facts, /** @type {[string, string][]} */ (facts.filter(([, text]) => text)));
    this.#images.hidden = !images?.length;
    redraw(this.#images, JSON.stringify(images ?? []), () => images?.map(imageRow) ?? []);
    setText(this.#unread, problem?.detail ?? 'Connect to see its version.');
    this.#unread.hidden = forbidden || this.#running || (!problem && this.#services.length > 0);
    this.#needsAdmin.hidden = !forbidden;
    this.#form.hidden = forbidden || this.#running;
    this.#modeField.hidden = protocol !== 'smp';
    this.#progress.hidden = !this.#running;
    this.#cancel.hidden = forbidden;
    this.#showUpdate(update);
  }

  /** @param {?FirmwareUpdate} update */
  #showUpdate(update) {
    if (!update) {
      this.#result.show('');
      return;
    }
    const { state, bytesSent, bytesTotal } = update;
    const text = [stateOf(update), update.detail].filter(Boolean).join(' ');
    this.#result.show(text, state === 'done' ? 'good' : state === 'failed' ? 'bad' : 'plain');
    this.#bar.value = bytesSent / Math.max(1, bytesTotal);
    setText(this.#amount, `${Math.floor(100 * this.#bar.value)} % of ${sizeOf(bytesTotal)}`);
  }

  /** @param {File[]} files */
  #offer(files) {
    if (this.#target.button.ariaBusy === 'true') {
      return;
    }
    if (files.length === 1 && files[0].size > 0) {
      this.#notice.show('');
      this.#confirm(files[0]);
    } else if (files.length > 0) {
      this.#notice.show(files.length > 1 ? 'Give one file at a time.' : 'That file is empty.', 'bad');
    }
  }

  /** @param {File} file */
  #confirm(file) {
    const mode = this.#protocol === 'smp' ? this.#mode.value : undefined;
    const back = h('button', { onclick: () => dialog.close() }, 'Not now');
    const go = h('button', { className: 'primary' }, 'Update');
    go.onclick = () => {
      dialog.close();
      this.#notice.attempt(this.#target.button, () => this.#send(file, mode));
    };
    const question = h(
      'p',
      {},
      'Send ',
      h('strong', {}, h('bdi', {}, file.name)),
      ` (${sizeOf(file.size)}) to `,
      h('strong', {}, h('bdi', {}, titleOf(this.#device))),
      ' ',
      h('code', {}, this.#device.address),
      '?',
    );
    const warning = 'The device restarts, and takes no other calls until the update has ended.';
    const dialog = openDialog(
      'Update firmware',
      h('div', { className: 'stack' }, question, h('p', {}, warning), mode && h('p', {}, MODES[mode])),
      h('footer', {}, back, go),
    );
    this.#confirmation = dialog;
  }

  /**
   * @param {File} file
   * @param {string | undefined} mode
   */
  async #send(file, mode) {
    // To fetch, a file that has changed since it was chosen looks like a gateway that is down.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => Promise.reject(new Error('That file cannot be read. Choose it again.')));
    this.#notice.show('Sending the file, and finding the device…');
    const { update } = await gateway.request('PUT', this.#path + (mode ? `?mode=${mode}` : ''), file);
    this.#notice.show('');
    this.#tracker.started(update);
  }
}

/** @param {FirmwareImage} image */
function imageRow(image) {
  const hash = image.hash && h('code', { title: image.hash }, image.hash.slice(0, HASH_DIGITS));
  return h(
    'li',
    { className: 'about' },
    h('span', { className: 'hint' }, `Image ${image.image}, slot ${image.slot}`),
    h('bdi', {}, image.version),
    hash,
    h(
      'span',
      { className: 'abilities' },
      ...FLAGS.map((flag) => image[flag] && chip(labelOf(flag), flag === 'active' ? 'good' : '')),
      !image.bootable && chip('Not bootable', 'warn'),
    ),
  );
}

/** @param {FirmwareUpdate} update */
function stateOf({ state, problem }) {
  if (state !== 'failed') {
    return state === 'done' ? 'The last update is done.' : `${labelOf(state)}…`;
  }
  return problem?.code === 'cancelled'
    ? 'The last update was cancelled.'
    : `The last update failed. ${problem?.detail ?? ''}`;
}

/** @param {number} bytes */
function sizeOf(bytes) {
  return bytes < 1000 ? `${bytes} bytes` : `${(bytes / 1000).toFixed(1)} kB`;
}
