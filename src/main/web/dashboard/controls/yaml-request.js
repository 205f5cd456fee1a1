import { GatewayError } from '../../client/error.js';
import { gateway, recall } from '../common/session.js';

const TOKEN = 'gattway.token';

/**
 * Gets a route that answers with a device file, where `gateway.request` expects JSON.
 * @param {string} path
 */
export async function getYaml(path) {
  const token = recall('sessionStorage', TOKEN) ?? recall('localStorage', TOKEN);
  const headers = new Headers(token ? { Authorization: `Bearer ${token}` } : {});
  let problem;
  try {
    const response = await fetch(gateway.urlOf(path), { headers });
    if (response.ok) {
      return await response.text();
    }
    problem = await response.json();
  } catch {
    // The gateway is away, or a proxy has answered for it.
  }
  throw problem?.code ? new GatewayError(problem) : GatewayError.unreachable('unknown');
}
