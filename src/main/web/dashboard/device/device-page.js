import { fill, h, setText } from '../../client/dom.js';
import { GatewayError } from '../../client/error.js';
import { AttributeTree } from '../attributes/attribute-tree.js';
import { seemsBeacon } from './beacon.js';
import { BroadcastCard } from './broadcast-card.js';
import { FirmwareCard } from './firmware-card.js';
import { whereabouts } from '../shell/fleet.js';
import { LinkCard } from './link-card.js';
import { gateway } from '../common/session.js';
import { DeviceControls } from '../controls/device-controls.js';
import { store } from '../common/store.js';
import { chip, Notice, redraw, send, Signal, withCurl } from '../common/widgets.js';
import { explain, inWords, labelOf, titleOf } from '../common/words.js';

/** @import {Subscription} from '../../client/subscription.js' */
/** @import {Device, GatewayEvent} from '../../client/types.js' */

const UPDATING = 'The firmware is being updated. This page will connect when that has ended.';
const ADVICE = 'Connect to see its services and characteristics.';
const BEACON_ADVICE =
  'This looks like a beacon, so it may not take a connection. Record keeps its log going behind other pages.';
/** A token without admin may hear nothing of the update that keeps the device busy. */
const BUSY_RETRY_MS = 2000;

/** One device. Once connected, it holds the link until it is closed. */
export class DevicePage {
  #device;
  #path;
  #title = h('h2', { tabIndex: -1 });
  #facts = h('span', { className: 'facts' });
  #whereabouts = h('small', { className: 'whereabouts' });
  #signal = new Signal();
  #notice = new Notice();
  #linkButton = h('button');
  #pairButton = h('button');
  #recordButton = h('button');
  #advice = h('p', { className: 'card hint' });
  #attributes = h('div', { className: 'attributes' }, this.#advice);
  #changed = h('div', { className: 'callout', role: 'status' });
  #record;
  #link;
  #broadcast;
  #controls;
  #firmware;
  /** @type {?Promise<Subscription>} */
  #hold = null;
  /** @type {?AttributeTree} */
  #tree = null;
  /** Whether the log of advertisements is to go on behind other pages. */
  #recordsBroadcasts = false;
  /** Whether an update has begun since the table was loaded. */
  #expectsNewTable = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #retry;

  /** @param {Device} device */
  constructor(device) {
    this.address = device.address;
    this.#device = device;
    this.#path = `/devices/${device.address}`;
    this.#link = new LinkCard(this.#path);
    this.#broadcast = new BroadcastCard(device);
    this.#controls = new DeviceControls(this.#path, {
      layout: () => this.#tree?.layout,
      letGo: () => this.#letGo(),
      track: (write) => this.#tree?.track(write) ?? write(),
    });
    this.#firmware = new FirmwareCard(device, (running) => (running ? this.#updateBegan() : this.#connect()));
    this.#linkButton.onclick = () => (this.#hold ? this.#disconnect() : this.#connect());
    this.#pairButton.onclick = () => this.#togglePairing();
    this.#recordButton.onclick = () => this.#toggleRecording();

    const linkCall = () => ({ method: this.#hold ? 'DELETE' : 'PUT', path: `${this.#path}/connection` });
    const recordCall = () => ({ path: '/advertisements', query: { device: device.address }, stream: true });
    this.#record = withCurl(this.#recordButton, 'advertisements', recordCall, this.#notice);
    const actions = h(
      'div',
      { className: 'actions' },
      this.#record,
      withCurl(this.#linkButton, 'the link', linkCall, this.#notice),
      withCurl(this.#pairButton, 'pairing', () => this.#pairingCall(), this.#notice),
    );
    const identity = h('p', {}, h('code', {}, device.address), this.#signal.element, this.#link.brief, this.#facts);
    this.element = h(
      'article',
      {},
      h('a', { className: 'back', href: '#/' }, '‹ Devices'),
      h('div', { className: 'masthead' }, h('div', {}, this.#title, identity, this.#whereabouts), actions),
      this.#notice.element,
      h(
        'div',
        { className: 'columns' },
        h('div', {}, this.#changed, this.#controls.profileElement, this.#attributes),
        h('div', {}, this.#firmware.element, this.#link.element, this.#broadcast.element, this.#controls.element),
      ),
    );
    if (seemsBeacon(device)) {
      this.#broadcast.openHistory();
    }
  }

  get isRecording() {
    return this.#recordsBroadcasts || (this.#tree?.isRecording ?? false);
  }

  /** Whether a recording can take in values now. */
  get isCapturing() {
    const isLinked = store.devices.get(this.address)?.state === 'connected';
    return (this.#recordsBroadcasts && store.wantsScan) || (isLinked && (this.#tree?.isRecording ?? false));
  }

  /** @param {Device} device */
  show(device) {
    this.#device = device;
    const { state, paired, alias, name } = device;
    redraw(this.#title, titleOf(device), () => [h('bdi', {}, titleOf(device))]);
    redraw(this.#facts, [state, paired, alias, name].join(), () => [
      chip(labelOf(state), state === 'connected' ? 'good' : state === 'disconnected' ? '' : 'warn'),
      paired && chip('Paired'),
      alias && name && h('bdi', {}, name),
    ]);
    this.#signal.show(device.rssi);
    setText(this.#whereabouts, whereabouts(device));
    this.#showActions();
    this.#tree?.show(device);
    this.#link.show(device);
    this.#broadcast.show(device);
    this.#controls.show(device);
    this.#firmware.show(device);
  }

  focus() {
    if (!this.element.contains(document.activeElement)) {
      this.#title.focus({ preventScroll: true });
    }
  }

  /** @param {string | undefined} attribute the part of a link after the device */
  async follow(attribute) {
    if (!this.#hold && (attribute || this.#device.state === 'connected')) {
      await this.#connect();
    }
    if (attribute && this.#tree) {
      try {
        // The gateway resolves it, so that short forms work and an ambiguous one is refused.
        this.#tree.reveal((await send({ path: this.#path + attribute })).path);
      } catch (error) {
        this.#notice.show(explain(error), 'bad');
      }
    }
  }

  close() {
    this.#release();
    this.#tree?.close();
    this.#link.close();
    this.#broadcast.close();
    this.#controls.close();
    this.#firmware.close();
  }

  #showActions() {
    const isBeacon = !this.#hold && !this.#tree && seemsBeacon(this.#device);
    this.#record.hidden = !isBeacon && !this.#recordsBroadcasts;
    setText(this.#recordButton, this.#recordsBroadcasts ? 'Stop recording' : 'Record');
    this.#recordButton.className = this.#recordsBroadcasts ? 'active' : 'primary';
    setText(this.#linkButton, this.#hold ? 'Disconnect' : 'Connect');
    this.#linkButton.className = this.#hold || isBeacon ? '' : 'primary';
    setText(this.#pairButton, this.#device.paired ? 'Unpair' : 'Pair');
    setText(this.#advice, isBeacon ? BEACON_ADVICE : ADVICE);
  }

  #toggleRecording() {
    this.#recordsBroadcasts = !this.#recordsBroadcasts;
    if (this.#recordsBroadcasts) {
      this.#broadcast.openHistory();
      store.setScanning(true);
    }
    this.#showActions();
    store.changed();
  }

  async #connect(notice = '') {
    const hold = (this.#hold ??= gateway.subscribe(this.#path, (event) => this.#happened(event)));
    clearTimeout(this.#retry);
    this.#notice.show(notice);
    this.show(this.#device);
    try {
      await hold;
      if (this.#hold === hold) {
        await this.#loadTable();
      }
    } catch (error) {
      if (this.#hold === hold) {
        this.#release();
        this.#connectFailed(error);
      }
    }
  }

  /** @param {unknown} error */
  #connectFailed(error) {
    if (!(error instanceof GatewayError) || error.code !== 'device-busy') {
      this.#notice.show(explain(error), 'bad');
      return;
    }
    this.#updateBegan();
    if (!this.#firmware.isUpdating) {
      this.#retry = setTimeout(() => this.#connect(UPDATING), BUSY_RETRY_MS);
    }
  }

  #updateBegan() {
    this.#expectsNewTable = true;
    this.#notice.show(UPDATING);
  }

  #disconnect() {
    this.#release();
    this.#tree?.stop();
    this.#notice.attempt(this.#linkButton, () => gateway.call('disconnect', this.#path));
  }

  #letGo() {
    this.#recordsBroadcasts = false;
    this.#release();
    this.#tree?.stop();
  }

  #release() {
    clearTimeout(this.#retry);
    this.#hold?.then(
      (subscription) => subscription.close(),
      () => {},
    );
    this.#hold = null;
    this.show(this.#device);
  }

  async #loadTable() {
    const table = await gateway.services(this.address);
    if (this.#expectsNewTable && this.#tree && this.#tree.layout !== table.layout && !this.#tree.hasLogs) {
      this.#dropTree();
    }
    if (this.#expectsNewTable && !this.#firmware.isUpdating) {
      this.#expectsNewTable = false;
      this.#notice.show('');
    }
    this.#firmware.connected(table.services.map(({ uuid }) => uuid));
    if (this.#tree && this.#tree.layout !== table.layout) {
      this.#offerReload();
      return;
    }
    if (!this.#tree) {
      this.#tree = new AttributeTree(table);
      fill(this.#attributes, this.#tree.element);
    }
    // A read would bring back a link that has been given up while the table was on its way.
    if (this.#hold) {
      this.#tree.start(this.#device);
    }
  }

  /** @param {GatewayEvent} event */
  #happened(event) {
    if (this.#firmware.isUpdating && event.type !== 'problem') {
      // An update ends links and changes the table. The page catches up afterwards.
      return;
    }
    if (event.type === 'services-changed' && this.#tree && event.layout !== this.#tree.layout) {
      this.#offerReload();
    } else if (event.type === 'connection' && event.state === 'connected') {
      this.#notice.show('');
    } else if (event.type === 'connection' && event.state === 'disconnected' && event.reason) {
      const reason = inWords(event.reason, labelOf(event.reason).toLowerCase());
      this.#notice.show(`The link is down (${reason}). It will come back by itself.`);
    } else if (event.type === 'problem') {
      this.#notice.show(event.detail, 'bad');
      if (event.fatal) {
        this.#release();
      }
    }
  }

  // The old tree stays until the user says so, as it may hold logs. Its calls are refused by their layout.
  #offerReload() {
    const reload = h('button', {}, 'Reload');
    reload.onclick = () => {
      this.#dropTree();
      this.#notice.attempt(reload, () => this.#loadTable());
    };
    fill(this.#changed, 'The device has changed its attributes. Save any logs, then reload.', reload);
  }

  #dropTree() {
    this.#tree?.close();
    this.#tree = null;
    fill(this.#changed);
  }

  #pairingCall() {
    return { method: this.#device.paired ? 'DELETE' : 'PUT', path: `${this.#path}/pairing` };
  }

  #togglePairing() {
    this.#notice.attempt(this.#pairButton, async () => {
      await send(this.#pairingCall());
      store.refresh();
    });
  }
}
