// Reads a page of the manual. Three comments, each on a line of its own, speak to the test:
//
//   <!-- not run: REASON -->               before a fence: the block cannot run on the demo
//   <!-- saved as: NAME -->                before a fence: the page's commands find the block in this file
//   <!-- demo settings: --NAME=VALUE -->   anywhere: the page's gateway starts with these too

const PROMPT = '$ ';

export function parsePage(markdown) {
  const { prose, blocks } = splitAtFences(markdown);
  return {
    examples: blocks
      .filter(({ language, before }) => ['sh', 'console'].includes(language) && !comment('not run', before))
      .map(({ language, lines }) => (language === 'sh' ? [{ source: lines }] : commandsOf(lines)))
      .filter((commands) => commands[0]?.source.length),
    files: blocks
      .map(({ before, lines }) => ({ name: comment('saved as', before), text: `${textOf(lines)}\n` }))
      .filter(({ name }) => name),
    settings: prose.flatMap(({ text }) => comment('demo settings', text)?.split(/ +/) ?? []),
    links: prose.flatMap(linksOf),
    anchors: anchorsOf(prose),
  };
}

export const textOf = (lines) => lines.map(({ text }) => text).join('\n');

const comment = (name, text) => new RegExp(`^\\s*<!-- ${name}: (\\S.*?) -->\\s*$`).exec(text)?.[1];

function splitAtFences(markdown) {
  const prose = [];
  const blocks = [];
  let open;
  markdown.split('\n').forEach((text, index, all) => {
    const line = index + 1;
    const [, indent, fence, language] = /^( *)(`{3,})\s*([^`\s]*)[^`]*$/.exec(text) ?? [];
    if (!open && fence) open = { line, indent, fence, language, before: all[index - 1] ?? '', lines: [] };
    else if (!open) prose.push({ line, text });
    else if (fence?.startsWith(open.fence) && !language) {
      blocks.push(open);
      open = undefined;
    } else open.lines.push({ line, text: text.startsWith(open.indent) ? text.slice(open.indent.length) : text });
  });
  if (open) throw new Error(`The fence on line ${open.line} is never closed.`);
  return { prose, blocks };
}

/** Splits a console block into commands, each with its `source` and the output that is `shown` for it. */
function commandsOf(lines) {
  const commands = [];
  for (const { line, text } of lines) {
    const last = commands.at(-1);
    if (last && isUnfinished(textOf(last.source))) last.source.push({ line, text });
    else if (text.startsWith(PROMPT)) commands.push({ source: [{ line, text: text.slice(PROMPT.length) }], shown: [] });
    else if (last) last.shown.push({ line, text });
    else throw new Error(`The console block on line ${line} does not begin with a command.`);
  }
  return commands;
}

function isUnfinished(command) {
  const bare = command.replace(/\\.|'[^']*'|"(?:\\.|[^"\\])*"|\s#[^\n]*/gs, (part) => (/^\s/.test(part) ? '' : 'x'));
  return /['"]|(\\|\||&&)\s*$/.test(bare);
}

function linksOf({ line, text }) {
  return [...text.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)\s]+)[^)]*\)/g)]
    .map(([, target]) => ({ line, target, inTable: text.startsWith('|') }))
    .filter(({ target }) => !/^[a-z]+:/.test(target));
}

/** The anchors that GitHub gives the headings. */
function anchorsOf(prose) {
  const anchors = new Set();
  for (const { text } of prose) {
    const slug = /^#+ +(.*?) *$/
      .exec(text)?.[1]
      .replace(/\]\([^)]*\)/g, '')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    if (slug === undefined) continue;
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}
