// Links mirror the API's paths: #/devices/{device}/services/{service}/characteristics/{characteristic}

const LINK = /^#\/devices\/([\w:.-]+)((?:\/(?:services|characteristics|descriptors)\/[\w:@-]+)*)\/?$/;

/** @returns {?{device: string, attribute?: string}} */
export function currentRoute() {
  const parts = LINK.exec(location.hash.replace(/%3A/gi, ':').replace(/%40/g, '@'));
  return parts && { device: parts[1], attribute: parts[2] || undefined };
}

/** @returns {?{name?: string}} if the link leads to the hosted peripherals, or to one of them */
export function peripheralsRoute() {
  const parts = /^#\/peripherals(?:\/([\w.-]+))?\/?$/.exec(location.hash);
  return parts && { name: parts[1] };
}

/** @param {string} path in the API */
export function linkTo(path) {
  return `#${path.replace(/^\/api\/v1/, '')}`;
}

/**
 * Puts the link in the address bar, without a step in the history.
 * @param {string} path
 */
export function announce(path) {
  history.replaceState(null, '', linkTo(path));
  dispatchEvent(new Event('linkchange'));
}
