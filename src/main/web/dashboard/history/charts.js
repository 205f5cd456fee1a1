import { h, setText } from '../../client/dom.js';
import { labelOf, withUnit } from '../common/words.js';

/** @import {Entry} from './recorder.js' */
/** @import UPlot from '../uplot.js' */

const MAX_CHARTS = 6;
const MAX_POINTS = 1000;
const HEIGHT = 130;
/** An iBeacon's numbers, which are no readings. */
const CONSTANTS = ['major', 'minor', 'measuredPower'];
const SYSTEM_THEME = matchMedia('(prefers-color-scheme: dark)');

/** One small chart for each numeric field, since fields seldom share a scale. */
export class Charts {
  element = h('div', { className: 'charts' });
  /** @type {Map<string, Chart>} */
  #charts = new Map();
  #units;
  #closed = false;

  /** @param {() => Record<string, string> | undefined} units */
  constructor(units) {
    this.#units = units;
  }

  /** @param {Entry[]} entries */
  async show(entries) {
    const latest = entries.slice(-MAX_POINTS);
    const fields = numericFields(latest);
    for (const [field, chart] of this.#charts) {
      if (!fields.includes(field)) {
        chart.close();
        this.#charts.delete(field);
      }
    }
    const uPlot = fields.length > 0 && (await import('../uplot.js')).default;
    if (!uPlot || this.#closed) {
      return;
    }
    for (const field of fields) {
      const chart = this.#charts.get(field) ?? new Chart(uPlot, field, this.#units, this.element);
      this.#charts.set(field, chart);
      chart.show(latest.filter((entry) => entry.breaks || typeof entry.decoded?.[field] === 'number'));
    }
  }

  close() {
    this.#closed = true;
    this.#charts.forEach((chart) => chart.close());
  }
}

/**
 * Those with two values or more.
 * @param {Entry[]} entries
 */
function numericFields(entries) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const [field, value] of entries.flatMap((entry) => Object.entries(entry.decoded ?? {}))) {
    counts.set(field, (counts.get(field) ?? 0) + Number(typeof value === 'number'));
  }
  return [...counts.keys()]
    .filter((field) => Number(counts.get(field)) > 1 && !CONSTANTS.includes(field))
    .slice(0, MAX_CHARTS);
}

class Chart {
  #field;
  #plot;
  #figure;
  #resizing;
  #closing = new AbortController();

  /**
   * @param {typeof UPlot} uPlot
   * @param {string} field
   * @param {() => Record<string, string> | undefined} units
   * @param {HTMLElement} parent
   */
  constructor(uPlot, field, units, parent) {
    const pointed = h('span');
    const canvas = h('div', { role: 'img', ariaLabel: `Chart of ${labelOf(field)}` });
    this.#field = field;
    this.#figure = parent.appendChild(h('figure', {}, h('figcaption', {}, labelOf(field), pointed), canvas));

    // A canvas cannot use the style sheet's colours, so they are read at each drawing.
    const colour = (/** @type {'color' | 'accentColor' | 'outlineColor'} */ name) => () =>
      getComputedStyle(canvas)[name];
    const grid = { stroke: colour('outlineColor'), width: 1 };
    const axis = { stroke: colour('color'), font: '11px system-ui', grid, ticks: { show: false }, gap: 5 };
    /** @type {UPlot.Options} */
    const options = {
      width: Math.max(canvas.clientWidth, 100),
      height: HEIGHT,
      legend: { show: false },
      cursor: { y: false, drag: { x: false } },
      scales: { x: { range: (plot, min, max) => [Math.min(min, max - 10), max] } },
      axes: [
        { ...axis, size: 26, space: 80, values: (plot, times) => times.map(clockOf) },
        {
          ...axis,
          space: 24,
          size: (plot, labels) => 12 + 7 * Math.max(3, ...(labels ?? []).map((label) => label?.length ?? 0)),
        },
      ],
      series: [{}, { stroke: colour('accentColor'), width: 2, points: { show: (plot) => plot.data[0].length < 4 } }],
      hooks: {
        setCursor: [
          ({ cursor: { idx }, data }) => {
            const value = idx == null ? null : data[1][idx];
            setText(
              pointed,
              value == null ? '' : `${withUnit(field, value, units())} at ${clockOf(data[0][Number(idx)])}`,
            );
          },
        ],
      },
    };
    this.#plot = new uPlot(options, [[], []], canvas);
    this.#resizing = new ResizeObserver(() =>
      this.#plot.setSize({ width: Math.max(canvas.clientWidth, 100), height: HEIGHT }),
    );
    this.#resizing.observe(canvas);
    const { signal } = this.#closing;
    addEventListener('themechange', () => this.#plot.redraw(), { signal });
    SYSTEM_THEME.addEventListener('change', () => this.#plot.redraw(), { signal });
  }

  /** @param {Entry[]} entries */
  show(entries) {
    /** @type {number[]} */
    const times = [];
    /** @type {(number | null)[]} */
    const values = [];
    for (const { at, breaks, decoded } of entries) {
      // A break may bear this browser's clock, and uPlot needs its times in order.
      const last = times.at(-1) ?? -Infinity;
      if (!breaks || times.length > 0) {
        times.push(breaks ? last : Math.max(last, Date.parse(at) / 1000));
        values.push(breaks ? null : /** @type {number} */ (decoded?.[this.#field]));
      }
    }
    this.#plot.setData([times, values]);
  }

  close() {
    this.#closing.abort();
    this.#resizing.disconnect();
    this.#plot.destroy();
    this.#figure.remove();
  }
}

/** @param {number} seconds since 1970 */
function clockOf(seconds) {
  return new Date(seconds * 1000).toTimeString().slice(0, 8);
}
