import { download } from '../common/download.js';
import { plain } from '../common/words.js';

/** @import {Entry} from './recorder.js' */

/**
 * @param {string} path
 * @param {Entry[]} entries
 */
export function saveCsv(path, entries) {
  const fields = [...new Set(entries.flatMap((entry) => Object.keys(entry.decoded ?? {})))];
  const rows = entries.map(({ at, type, hex, note, decoded = {} }) => [
    at,
    type,
    path,
    // Without 0x a spreadsheet takes 0048 and 12e4 for numbers.
    hex?.replace(/\w+/g, '0x$&'),
    note,
    ...fields.map((field) => decoded[field]),
  ]);
  const lines = [['time', 'event', 'path', 'hex', 'note', ...fields], ...rows].map((row) => row.map(cell).join(','));
  // The mark tells Excel that it is UTF-8.
  const content = new Blob(['\ufeff', lines.join('\r\n'), '\r\n'], { type: 'text/csv' });
  const name = path.replace(/^.*?\/devices\/|services\/|characteristics\/|descriptors\//g, '').replace(/\W+/g, '-');
  download(`${name}.csv`, content);
}

/** @param {unknown} value */
function cell(value) {
  if (value === undefined || typeof value === 'number' || typeof value === 'bigint') {
    return String(value ?? '');
  }
  // A spreadsheet would run a device's text as a formula. One that splits at semicolons or lines starts cells there too.
  const text = plain(value).replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
