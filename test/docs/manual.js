// The pages of the manual, and their fenced blocks.
import fs from 'node:fs';

export const PAGES = ['README.md', ...fs.readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);

export const FENCED = /^( *)(```|~~~)(.*)\n([^]*?)^\1\2$/gm;

/** Each block has `{ at, language, code }`. A `text` block right after another block becomes that one's `output`. */
export function blocksOf(page, markdown = fs.readFileSync(page, 'utf8')) {
  const blocks = [];
  let end = 0;
  for (const { 0: whole, 1: indent, 3: language, 4: body, index } of markdown.matchAll(FENCED)) {
    const code = body.replaceAll(new RegExp(`^${indent}`, 'gm'), '');
    const isOutput = language === 'text' && blocks.length > 0 && markdown.slice(end, index).trim() === '';
    if (isOutput) blocks.at(-1).output = code;
    else blocks.push({ at: `${page}:${markdown.slice(0, index).split('\n').length}`, language, code });
    end = index + whole.length;
  }
  return blocks;
}

export const linesOf = ({ code }) =>
  code
    .replaceAll(/\s+#.*/g, '')
    .trimEnd()
    .split('\n');

/** Commands that install, build, test or measure. They take minutes, so `npm.soak.js` runs them. */
export const isNpmBlock = (block) =>
  block.language === 'sh' && linesOf(block).every((line) => line.startsWith('npm '));
