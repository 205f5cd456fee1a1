import { notifies, takesWrites } from './table.js';

/** @import {Characteristic, Table} from '../../client/types.js' */

/**
 * The device's input takes writes, and its output notifies.
 * @typedef {{name: string, input?: Characteristic, output?: Characteristic}} SerialPort
 */

const nordic = (/** @type {number} */ part) => `6e40000${part}-b5a3-f393-e0a9-e50e24dcca9e`;
const ublox = (/** @type {number} */ part) => `2456e1b9-26e2-8f83-e744-f34f01e9d70${part}`;

/** @type {{name: string, service: string, pairs: [input: string, output: string][]}[]} The usual pair is first. */
const KNOWN = [
  {
    name: 'Nordic UART',
    service: nordic(1),
    // The micro:bit has them the other way round.
    pairs: [
      [nordic(2), nordic(3)],
      [nordic(3), nordic(2)],
    ],
  },
  {
    name: 'HM-10',
    service: 'ffe0',
    pairs: [
      ['ffe1', 'ffe1'],
      ['ffe2', 'ffe1'],
    ],
  },
  {
    name: 'Microchip Transparent UART',
    service: '49535343-fe7d-4ae5-8fa9-9fafd205e455',
    pairs: [['49535343-8841-43f4-a8d4-ecbe34729bb3', '49535343-1e4d-4bd9-ba61-23c647249616']],
  },
  { name: 'u-blox Serial Port', service: ublox(1), pairs: [[ublox(3), ublox(3)]] },
  { name: 'Espressif SPP', service: 'abf0', pairs: [['abf1', 'abf2']] },
];

/**
 * The table's serial port. If it has several, or repeats a UUID of one, the port has no input and no output.
 * @param {Table} table
 * @returns {SerialPort | undefined}
 */
export function findSerialPort({ services }) {
  const ports = services.flatMap(({ uuid, characteristics }) => {
    const { name = '', pairs = [] } = KNOWN.find(({ service }) => service === uuid) ?? {};
    const withUuid = (/** @type {string} */ wanted) => characteristics.filter((each) => each.uuid === wanted);
    const [inputs, outputs] =
      pairs.map((pair) => pair.map(withUuid)).find(([ins, outs]) => ins.some(takesWrites) && outs.some(notifies)) ?? [];
    if (!inputs || !outputs) {
      return [];
    }
    return inputs.length === 1 && outputs.length === 1 ? { name, input: inputs[0], output: outputs[0] } : { name };
  });
  return ports.length > 1 ? { name: [...new Set(ports.map(({ name }) => name))].join(', ') } : ports[0];
}
