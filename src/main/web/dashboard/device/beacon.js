/** @import {Device} from '../../client/types.js' */

/** Eddystone, BTHome and MiBeacon, whose data is a broadcast even where it cannot be decoded for want of a key. */
const BROADCAST_SERVICES = ['feaa', 'fcd2', 'fe95'];

/**
 * Whether a device seems to say all that it has to say in its advertisements. The API does not tell whether a device
 * takes connections, so this may only decide what is offered first.
 * @param {Device & {watch?: unknown[], useProfile?: boolean}} device
 */
export function seemsBeacon({ state, paired, keepConnected, watch, useProfile, decoded, advertisement }) {
  const withData = Object.keys(advertisement?.serviceData ?? {});
  const broadcasts =
    Object.keys(decoded ?? {}).length > 0 || withData.some((uuid) => BROADCAST_SERVICES.includes(uuid));
  const offersService = advertisement?.serviceUuids.some((uuid) => !withData.includes(uuid));
  const usesLink = state !== 'disconnected' || paired || keepConnected || useProfile || Boolean(watch?.length);
  return broadcasts && !offersService && !usesLink;
}
