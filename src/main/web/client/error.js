/**
 * @typedef {object} Problem
 * @property {string} code
 * @property {string} detail
 * @property {'not-sent' | 'rejected' | 'unknown'} [outcome]
 * @property {string} [reason]
 * @property {number} [attCode]
 * @property {string[]} [candidates]
 */

// `update-failed` and `cancelled` end a firmware update for good, so only its `device-busy` is here.
const TRANSIENT = new Set([
  'adapter-unavailable',
  'device-busy',
  'device-not-found',
  'device-unreachable',
  'fleet-unavailable',
  'gateway-unreachable',
  'issuer-unavailable',
  'limit-reached',
  'link-lost',
  'queue-full',
  'setup-failed',
  'timeout',
]);

/** A problem that the gateway has answered with, or `gateway-unreachable` if it has not answered. */
export class GatewayError extends Error {
  name = 'GatewayError';

  /** @param {Problem} problem */
  constructor(problem) {
    super(problem.detail);
    this.code = problem.code;
    this.outcome = problem.outcome;
    this.problem = problem;
  }

  /** Whether the cause may pass by itself. To repeat a write, look at its `outcome` too. */
  get transient() {
    return TRANSIENT.has(this.code);
  }

  /** Whether the gateway answers nothing at all, not even a plain request. */
  get offline() {
    return this.code === 'gateway-unreachable' && this.problem.reason !== 'socket-refused';
  }

  /** @param {'not-sent' | 'unknown'} outcome */
  static unreachable(outcome) {
    const detail =
      outcome === 'not-sent'
        ? 'The gateway cannot be reached. Check that it runs, and that it allows this page.'
        : 'The gateway did not answer. Check that it runs, and that it allows this page.';
    return new GatewayError({ code: 'gateway-unreachable', detail, outcome });
  }

  static tooLargeForProxy() {
    const detail = 'A proxy in front of the gateway refuses a body of this size. Raise its limit.';
    return new GatewayError({ code: 'value-too-long', detail, outcome: 'not-sent' });
  }

  /** @param {string} [cause] if the gateway has given one */
  static socketRefused(cause) {
    const proxy =
      'A proxy in front of it must pass on the headers Host (with its port), Upgrade and Connection, ' +
      "as deploy/nginx/gattway.conf does. The gateway's log may say which is missing.";
    const detail = `The gateway runs, but no WebSocket to it can be opened. ${cause ?? proxy}`;
    return new GatewayError({ code: 'gateway-unreachable', reason: 'socket-refused', detail, outcome: 'not-sent' });
  }
}
