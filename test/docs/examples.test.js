// Every fenced block of the manual is run here, or is named below with what checks it.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { MANIFEST } from '../package/installed.js';
import { PAGES, blocksOf, isNpmBlock, linesOf } from './manual.js';
import { runBlocks } from './run.js';

/** By how each block starts. */
const NOT_RUN_HERE = {
  'docs/architecture.md': { 'caller ─': 'a diagram' },
  'docs/protocol.md': {
    'Content-Length:': 'a frame, which is measured below',
    '--> ': 'test/rpc/wire.test.js',
    'out=': 'test/package/java.soak.js',
    ObjectMapper: 'the setting that examples/java/ReadProject.java uses, for test/package/java.soak.js',
  },
  'docs/statecharts.md': { 'machine ': 'figures that test/machines prints' },
};

/** Uses what a page only defines. */
const EPILOGUES = {
  'docs/embedding.md': `
    import { JSDOM } from 'jsdom';
    import { StrictMode } from 'react';
    import { createRoot } from 'react-dom/client';
    globalThis.window = new JSDOM().window;
    const { body } = window.document;
    const reactRoot = createRoot(body.appendChild(window.document.createElement('div')));
    reactRoot.render(createElement(StrictMode, null, createElement(Viewer, { root: 'game' })));
    while (!body.textContent.includes('fn frame()')) await new Promise((resolve) => setTimeout(resolve, 10));
    reactRoot.unmount();`,
};

test.each(PAGES)('the examples of %s work', async (page) => {
  let blocks = blocksOf(page).filter((block) => !isNpmBlock(block));
  for (const start of Object.keys(NOT_RUN_HERE[page] ?? {})) {
    const others = blocks.filter(({ code }) => !code.startsWith(start));
    expect(blocks.length - others.length, `blocks that start with "${start}"`).toBe(1);
    blocks = others;
  }
  if (EPILOGUES[page]) blocks.push({ at: `${page}:end`, language: 'js', code: EPILOGUES[page] });
  await runBlocks(blocks);
});

test('every npm script that the manual names exists', () => {
  const manual = PAGES.map((page) => fs.readFileSync(page, 'utf8')).join('\n');
  const named = [...manual.matchAll(/npm run ([\w:]+)/g)].map(([, script]) => script);
  expect(Object.keys(MANIFEST.scripts)).toEqual(expect.arrayContaining(['start', 'test', ...named]));
});

test('the frame in docs/protocol.md has the length that it declares', () => {
  const frame = blocksOf('docs/protocol.md').find(({ code }) => code.startsWith('Content-Length:'));
  const [header, , body] = linesOf(frame);
  expect(header).toBe(`Content-Length: ${Buffer.byteLength(body)}\\r\\n`);
});

describe('a page fails for', () => {
  const fenced = (language, code) => `\`\`\`${language}\n${code}\n\`\`\`\n\n`;

  test.each([
    ['a language without a runner', fenced('python', 'print(1)'), /no way to run this "python"/],
    ['output that follows no example', fenced('text', '1'), /no way to run this "text"/],
    ['a script that throws', fenced('ts', 'throw new Error("broken" as string);'), /broken/],
    ['a script that ends early', fenced('js', 'process.exit(0);'), /ran to its end/],
    ['a command that fails', fenced('sh', 'prometeu-vfs cat game/gone\ntrue'), /does not exist/],
    ['a wrong comment', fenced('js', 'console.log(1); // 2'), /expected ' 1 ' to contain ' 2 '/],
    ['wrong output', fenced('sh', 'echo 1') + fenced('text', '2'), /expected '1' to be '2'/],
  ])('%s', (_, markdown, message) =>
    expect(runBlocks(blocksOf('page.md', markdown))).rejects.toThrow(message),
  );
});
