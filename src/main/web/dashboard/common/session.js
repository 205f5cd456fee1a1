import { Gateway } from '../../client/gateway.js';

const TOKEN = 'gattway.token';

export const gateway = new Gateway({ token: recall('sessionStorage', TOKEN) ?? recall('localStorage', TOKEN) });

/**
 * @param {string | undefined} token
 * @param {boolean} lasting whether it outlives this tab
 */
export function useToken(token, lasting) {
  remember('sessionStorage', TOKEN, lasting ? undefined : token);
  remember('localStorage', TOKEN, lasting ? token : undefined);
  return gateway.setToken(token);
}

/** @typedef {'sessionStorage' | 'localStorage'} Place */

/**
 * @param {Place} place
 * @param {string} key
 */
export function recall(place, key) {
  try {
    return window[place].getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {Place} place
 * @param {string} key
 * @param {string | undefined} value
 */
export function remember(place, key, value) {
  try {
    if (value === undefined) {
      window[place].removeItem(key);
    } else {
      window[place].setItem(key, value);
    }
  } catch {
    // Storage is switched off, so the value lasts as long as the page.
  }
}
