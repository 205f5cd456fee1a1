import { isBytes, toHex } from './bytes.js';
import { GatewayError } from './error.js';
import { parse, stringify } from './json.js';
import { Line } from './line.js';

/** @import * as Api from './types.js' */

const API = '/api/v1';
const BRIEF_MS = 10_000;

/**
 * A gateway. Paths are those of the API, with or without `/api/v1`. Failures are GatewayErrors.
 * It fires `statechange` when `state` changes.
 */
export class Gateway extends EventTarget {
  #token;
  #line;

  /** @param {{url?: string | URL, token?: string}} [options] By default, the gateway that this module came from. */
  constructor({ url = new URL('..', import.meta.url), token } = {}) {
    super();
    /** @readonly */
    this.url = new URL(url, import.meta.url).href.replace(/\/+$/, '');
    this.#token = token;
    this.#line = new Line(
      new URL(this.urlOf('/ws').replace(/^http/, 'ws')),
      {
        needsTicket: () => this.hasToken,
        fetchTicket: async () => (await this.#briefly('POST', '/tickets')).ticket,
        probe: () => this.#briefly('GET', '/ws'),
      },
      () => this.dispatchEvent(new Event('statechange')),
    );
  }

  /** The state of the socket. */
  get state() {
    return this.#line.state;
  }

  /** Why the last attempt to open the socket failed, or null. */
  get failure() {
    return this.#line.failure;
  }

  get hasToken() {
    return Boolean(this.#token);
  }

  /**
   * Subscriptions go on with the new token.
   * @param {string | undefined} token
   */
  setToken(token) {
    this.#token = token;
    return this.#line.renew();
  }

  /** Ends the socket and its subscriptions. */
  close() {
    return this.#line.close();
  }

  /** @returns {Promise<Api.Adapter[]>} */
  adapters() {
    return this.request('GET', '/adapters');
  }

  /** @returns {Promise<Api.FleetGateway[]>} none outside a fleet */
  gateways() {
    return this.request('GET', '/gateways');
  }

  /**
   * @param {{scan?: string, name?: string, service?: string, manufacturer?: string, minRssi?: number, state?: Api.LinkState, paired?: boolean}} [query]
   * @returns {Promise<Api.Device[]>}
   */
  devices(query = {}) {
    const given = Object.entries(query).filter(([, value]) => value !== undefined);
    return this.request('GET', `/devices?${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`);
  }

  /**
   * @param {string} device its address or alias
   * @returns {Promise<Api.Table>}
   */
  services(device) {
    return this.request('GET', `/devices/${encodeURIComponent(device)}/services`);
  }

  /**
   * @param {string} path
   * @param {Api.ReadOptions} [options]
   * @returns {Promise<Api.Value>}
   */
  read(path, options) {
    return this.call('read', path, options);
  }

  /**
   * @param {string} path
   * @param {BufferSource | Api.ValueToWrite} value
   * @param {Api.WriteOptions} [options]
   * @returns {Promise<?{superseded: true}>}
   */
  async write(path, value, options) {
    return this.call('write', path, { ...fieldsOf(value), ...options });
  }

  /**
   * @param {string} path
   * @param {BufferSource | Api.ValueToWrite} value
   * @param {Api.ExchangeOptions} [options]
   * @returns {Promise<Api.Value>}
   */
  async exchange(path, value, options) {
    return this.call('exchange', path, { ...fieldsOf(value), ...options });
  }

  /**
   * Settles once the stream is open. From then on the listener hears of every loss and failure.
   * @param {string} path of a characteristic or a device, `/advertisements` or `/events`
   * @param {(event: Api.GatewayEvent) => void} listener
   * @param {Record<string, unknown>} [options] the stream's parameters
   */
  subscribe(path, listener, options) {
    return this.#line.subscribe({ ...options, path: fullPath(path) }, listener);
  }

  /**
   * Any JSON-RPC method, such as `batch`.
   * @param {string} method
   * @param {string} path
   * @param {object} [params]
   * @returns {Promise<any>}
   */
  call(method, path, params) {
    return this.#line.call(method, { ...params, path: fullPath(path) });
  }

  /**
   * Any REST route. It gives the answer's JSON, or the text of a device file.
   * @param {string} method
   * @param {string} path
   * @param {object} [body] sent as JSON, unless it is a Blob such as a File
   * @param {AbortSignal} [signal]
   * @returns {Promise<any>}
   */
  async request(method, path, body, signal) {
    const isFile = body instanceof Blob;
    const headers = new Headers(
      body ? { 'Content-Type': isFile ? 'application/octet-stream' : 'application/json' } : {},
    );
    if (this.#token) {
      headers.set('Authorization', `Bearer ${this.#token}`);
    }
    const init = { method, headers, signal, body: isFile ? body : body && stringify(body) };
    let response, answer;
    try {
      response = await fetch(this.urlOf(path), init);
      const text = await response.text();
      const isYaml = response.ok && /yaml/.test(response.headers.get('Content-Type') ?? '');
      answer = response.status === 204 ? null : isYaml ? text : parse(text);
    } catch {
      throw response?.status === 413 ? GatewayError.tooLargeForProxy() : GatewayError.unreachable('unknown');
    }
    if (!response.ok) {
      // A proxy's errors have no code.
      throw answer?.code ? new GatewayError(answer) : GatewayError.unreachable('unknown');
    }
    return answer;
  }

  /** @param {string} path */
  urlOf(path) {
    return this.url + fullPath(path);
  }

  /**
   * @param {string} method
   * @param {string} path
   */
  #briefly(method, path) {
    return this.request(method, path, undefined, AbortSignal.timeout(BRIEF_MS));
  }
}

/** @param {string} path */
function fullPath(path) {
  return path.startsWith(`${API}/`) ? path : API + path.replace(/^\/?/, '/');
}

/** @param {BufferSource | Api.ValueToWrite} value */
function fieldsOf(value) {
  if (isBytes(value)) {
    return { hex: toHex(value) };
  }
  if (typeof value !== 'object' || Array.isArray(value)) {
    throw new TypeError("A value to write is bytes, or an object such as {hex: '01'} or {text: 'on'}.");
  }
  return value;
}
