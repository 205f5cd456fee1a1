// The API's objects. openapi.yaml describes each field.

/** @typedef {'disconnected' | 'connecting' | 'connected' | 'disconnecting'} LinkState */
/** @typedef {Record<string, unknown>} Decoded */
/** @typedef {'rssi' | 'parameters' | 'phy' | 'channels'} Ability */
/** @typedef {'le-1m' | 'le-2m' | 'le-coded'} Phy */
/** @typedef {'fast' | 'balanced' | 'low-power'} LinkPreset */

/**
 * @typedef {object} Adapter
 * @property {string} name
 * @property {string} address
 * @property {boolean} powered
 * @property {boolean} scanning
 * @property {number} connections
 * @property {?string} fault
 * @property {boolean} simulated
 * @property {Ability[]} [abilities]
 * @property {Partial<Record<Ability, string>>} [remedies]
 */

/**
 * @typedef {object} Advertisement
 * @property {?string} name
 * @property {?number} rssi
 * @property {?number} txPower
 * @property {string[]} serviceUuids
 * @property {Record<string, string>} manufacturerData
 * @property {Record<string, string>} serviceData
 */

/**
 * @typedef {object} Device
 * @property {string} address
 * @property {?string} name
 * @property {?string} alias
 * @property {?number} rssi
 * @property {LinkState | 'unknown'} state Only a client says `unknown`, while it cannot reach the gateway.
 * @property {boolean} paired
 * @property {?string} adapter
 * @property {?string} lastSeen
 * @property {?Advertisement} advertisement
 * @property {?string} model
 * @property {?string} company
 * @property {?Decoded} decoded
 * @property {Record<string, string>} [units]
 * @property {boolean} keepConnected
 * @property {?LinkRequest} [connection]
 * @property {?string} gateway
 * @property {?Hearer[]} heardBy
 * @property {?string} pinnedAdapter
 * @property {Watch[]} watch
 * @property {?object[]} setup
 * @property {boolean} useProfile
 * @property {boolean} hasKey
 * @property {?boolean} publish
 * @property {LatestValue[]} values
 */

/** @typedef {{path?: string, every?: string, steps?: {op: string}[], force?: boolean}} Watch */
/** @typedef {{path: string, at: string, decoded: Decoded, units?: Record<string, string>}} LatestValue */

/**
 * @typedef {object} MqttStatus
 * @property {'off' | 'disconnected' | 'connected' | 'standby'} state
 * @property {?string} broker
 * @property {?string} problem
 * @property {number} devices
 * @property {number} waiting
 * @property {Record<string, number>} dropped
 */

/**
 * @typedef {object} Connection
 * @property {LinkState} state
 * @property {?string} adapter
 * @property {?number} mtu
 * @property {?string} reason
 * @property {boolean} held
 * @property {?number} [rssi]
 * @property {?number} [interval]
 * @property {?number} [latency]
 * @property {?number} [supervisionTimeout]
 * @property {?Phy} [phy]
 */

/**
 * @typedef {object} LinkRequest
 * @property {?LinkPreset} [preset]
 * @property {?number} [interval]
 * @property {?number} [latency]
 * @property {?number} [supervisionTimeout]
 * @property {?Phy} [phy]
 * @property {?boolean} [boost]
 */

/** @typedef {{gateway: string, rssi: ?number, linked: boolean}} Hearer */
/** @typedef {{device: string, setting: string, detail: string}} Clash */

/**
 * @typedef {object} FleetGateway The API calls it Gateway, which here is the client's name.
 * @property {string} name
 * @property {?string} url
 * @property {'online' | 'stopped' | 'unreachable' | 'incompatible' | 'unknown'} state
 * @property {Adapter[]} adapters
 * @property {boolean} self
 * @property {?string} version
 * @property {?string} problem
 * @property {number} ownedDevices
 * @property {number} clashCount
 * @property {?Clash[]} clashes
 */

/** @typedef {{uuid: string, index: number, handle: number, path: string, name: ?string}} Attribute */
/** @typedef {Attribute & {properties: string[], units?: Record<string, string>, descriptors: Attribute[]}} Characteristic */
/** @typedef {Attribute & {primary: boolean, includes: string[], characteristics: Characteristic[]}} Service */
/** @typedef {{layout: string, services: Service[]}} Table */
/** @typedef {{path: string, at: string, hex: string, decoded?: Decoded, decodeError?: string}} Value */
/** @typedef {'consent' | 'confirm-passkey' | 'enter-passkey' | 'display-passkey'} PromptKind */
/** @typedef {{id: string, device: string, kind: PromptKind, passkey: ?string, at: string}} PairingRequest */

/** @typedef {'smp' | 'nordic-dfu'} FirmwareProtocol */
/** @typedef {{code: string, detail: string}} FirmwareProblem */
/** @typedef {'connecting' | 'uploading' | 'restarting' | 'confirming' | 'done' | 'failed'} UpdateState */
/** @typedef {{state: UpdateState, bytesSent: number, bytesTotal: number, problem?: ?FirmwareProblem}} UpdateProgress */
/** @typedef {UpdateProgress & {id: string, protocol?: FirmwareProtocol, detail?: ?string}} FirmwareUpdate */

/**
 * @typedef {object} FirmwareImage
 * @property {number} image
 * @property {number} slot
 * @property {?string} version
 * @property {?string} hash
 * @property {boolean} active
 * @property {boolean} confirmed
 * @property {boolean} pending
 * @property {boolean} permanent
 * @property {boolean} bootable
 */

/**
 * @typedef {object} Firmware
 * @property {?FirmwareProtocol} [protocol]
 * @property {?string} [version]
 * @property {?FirmwareImage[]} [images]
 * @property {?FirmwareUpdate} [update]
 * @property {?FirmwareProblem} [problem]
 */

/**
 * @typedef {(
 *   | {type: 'subscribed', device: string, path: string}
 *   | {type: 'notification' | 'polled', device: string} & Value
 *   | {type: 'advertisement', device: string, adapter: string, company?: string, decoded?: Decoded, decodeError?: string}
 *       & Partial<Advertisement>
 *   | {type: 'connection', device: string, state: LinkState, reason?: string, adapter?: string}
 *   | {type: 'gap', reason: string, missed?: number}
 *   | {type: 'written', device: string, path: string, bytes: number}
 *   | {type: 'progress', device: string, path: string, bytesSent: number, bytesTotal: number}
 *   | {type: 'firmware', device: string, update: string} & UpdateProgress
 *   | {type: 'services-changed', device: string, layout: string}
 *   | {type: 'adapter', name: string, address: string, present: boolean, powered: boolean, scanning: boolean}
 *   | {type: 'pairing', device: string, state: string, request?: string, kind?: PromptKind, passkey?: string, identity?: string}
 *   | {type: 'presence', device: string, state: 'arrived' | 'left', rssi?: number}
 *   | {type: 'counter-restarted', device: string}
 *   | {type: 'peripheral', peripheral: string, action: string, central?: string, path?: string, hex?: string,
 *       offset?: number, request?: string, attCode?: number, detail?: string}
 *   | {type: 'problem', path: string, code: string, detail: string, fatal: boolean}
 * ) & {id?: string, at: string, gateway?: string}} GatewayEvent  Those that the client makes itself have no id.
 */

/** @typedef {{timeout?: string, priority?: 'high' | 'normal' | 'low', layout?: string}} CallOptions */
/** @typedef {CallOptions & {offset?: number, maxAge?: string, format?: string}} ReadOptions */
/** @typedef {{mode?: 'request' | 'command' | 'reliable', chunk?: number | 'auto', pace?: string}} Sending */
/** @typedef {CallOptions & Sending & {offset?: number, latest?: boolean}} WriteOptions */
/** @typedef {CallOptions & Sending & {replyFrom?: string, until?: {delimiter: string} | {length: number} | {quiet: string}}} ExchangeOptions */
/** @typedef {{hex: string} | {base64: string} | {text: string} | {value: unknown, format?: string}} ValueToWrite */

export {};
