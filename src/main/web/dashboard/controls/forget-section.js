import { h } from '../../client/dom.js';
import { store } from '../common/store.js';
import { send } from '../common/widgets.js';
import { titleOf } from '../common/words.js';
import { ChangeNotice } from './change-notice.js';
import { askFirst, Fold, hint } from './parts.js';
import { countWatches } from './watches/watch-words.js';

/** @import {StoredSettings} from './stored-settings.js' */
/** @import {Device} from '../../client/types.js' */

/** Erases all that the gateway knows of a device, once the user has seen what that is. */
export class ForgetSection {
  /**
   * @param {StoredSettings} settings
   * @param {() => void} letGo
   */
  constructor(settings, letGo) {
    const notice = new ChangeNotice();
    const forget = h('button', { className: 'danger' }, 'Forget device');
    forget.onclick = () => notice.attempt(forget, async () => ask(settings.path, await settings.current(), letGo));
    const advice = hint('It erases the settings, the bond and the cached attributes. You are asked first.');
    this.element = new Fold('Forget', advice, h('div', {}, forget), notice.element).element;
  }

  show() {}
}

/**
 * @param {string} path
 * @param {Device} device
 * @param {() => void} letGo
 */
function ask(path, device, letGo) {
  const call = { method: 'DELETE', path };
  const work = async () => {
    // The device's page would hold the link, and so bring back what is erased.
    letGo();
    await send(call);
    location.hash = '#/';
    store.refresh();
  };
  const where = store.gateways.length > 0 ? 'Every gateway of the fleet' : 'The gateway';
  askFirst(
    { title: 'Forget this device?', verb: 'Forget', callFor: () => call, work },
    h('p', {}, `${where} will erase what it has of `, h('bdi', {}, titleOf(device)), ` (${device.address}):`),
    h('ul', { className: 'bullets' }, ...lossesOf(device).map((loss) => h('li', {}, loss))),
    hint(
      'Its link ends, and this page’s logs go. Settings from the configuration stay, and the device is listed again when it is heard.',
    ),
  );
}

/** @param {Device} device */
function lossesOf(device) {
  return [
    device.alias && `The alias ${device.alias}`,
    device.hasKey && 'The key of its broadcasts, which the gateway cannot give back',
    device.paired && 'The bond, so it must be paired again',
    device.watch.length > 0 && countWatches(device.watch.length),
    device.setup && 'The setup steps',
    device.useProfile && 'The use of its profile’s setup and watches',
    device.keepConnected && 'Keep connected',
    device.connection && 'The link parameters',
    device.pinnedAdapter && 'The pin to an adapter',
    device.publish === true && 'Publishing, with its MQTT topics and Home Assistant entities',
    device.publish === false && 'The ban on publishing it to MQTT',
    'The cached attributes and values',
  ].filter(Boolean);
}
