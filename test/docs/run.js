// Runs the examples of one page as a reader would: beside the example game, with the built package installed.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { MANIFEST, installedIn } from '../package/installed.js';
import { makeLink, needs } from '../support/abilities.js';

const SCRIPT_LANGUAGES = ['js', 'jsx', 'ts', 'tsx'];
const END_OF_BLOCK = '<end of block>\n';

export const addGame = (folder) =>
  fs.cpSync('examples/star-hopper', path.join(folder, 'game'), { recursive: true });

function makeReadersFolder() {
  const folder = installedIn({});
  addGame(folder);
  // One level up, so that the package itself resolves to the installed copy.
  fs.symlinkSync(path.resolve('node_modules'), path.join(folder, '../node_modules'), 'junction');
  return folder;
}

/** Gives the standard output, and rejects unless the exit status is 0. */
export async function run(cwd, command, args, env) {
  const running = promisify(execFile)(command, args, {
    cwd,
    env: {
      ...process.env,
      NO_COLOR: '1',
      FORCE_COLOR: undefined,
      BROWSER: path.resolve('test/docs/browser.mjs'),
      ...env,
    },
  });
  onTestFinished(() => void running.child.kill());
  running.child.stdin.end();
  return (await running).stdout;
}

/** Line breaks and padding are left to the page, which may show a long value on one line. */
const squeezed = (text) => text.replaceAll(/\s+/g, ' ').trim();

/** A page shows all the output in a `text` block, or one call's in the comment after its `console.log`. */
function checkOutput({ at, code, output }, printed) {
  if (output !== undefined) expect(squeezed(printed), at).toBe(squeezed(output));
  let rest = ` ${squeezed(printed)} `;
  for (const [, comment] of code.matchAll(/^ *console\.log\(.*\);\s\/\/ (.+)$/gm)) {
    const shown = ` ${squeezed(comment)} `;
    expect(rest, at).toContain(shown);
    rest = rest.slice(rest.indexOf(shown) + shown.length - 1);
  }
}

const asJavaScript = ({ at, language, code }) =>
  transformSync(code, {
    loader: language,
    sourcefile: at,
    jsx: 'automatic',
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
    supported: { using: false },
  }).code;

const joined = (blocks) =>
  blocks
    .map((block) => `${asJavaScript(block)}process.stdout.write(${JSON.stringify(END_OF_BLOCK)});\n`)
    .join('');

function declaresTwice(blocks) {
  try {
    transformSync(joined(blocks), { format: 'esm' });
    return false;
  } catch (error) {
    if (error.message.includes('has already been declared')) return true;
    throw error;
  }
}

/** A block continues the blocks before it, unless it declares one of their names again. */
function asModules(blocks) {
  const modules = [];
  for (const block of blocks) {
    if (modules.length > 0 && !declaresTwice([...modules.at(-1), block])) modules.at(-1).push(block);
    else modules.push([block]);
  }
  return modules;
}

async function runModule(folder, blocks) {
  // The name puts the page and the line into a stack trace.
  const file = `${path.basename(blocks[0].at).replace(':', '-')}.mjs`;
  fs.writeFileSync(path.join(folder, file), joined(blocks));
  const printed = (await run(folder, process.execPath, [file])).split(END_OF_BLOCK);
  expect(printed, `${file} ran to its end`).toHaveLength(blocks.length + 1);
  blocks.forEach((block, index) => checkOutput(block, printed[index]));
}

async function runShell(folder, blocks) {
  needs('a POSIX shell');
  const bin = path.join(folder, 'node_modules/.bin');
  fs.mkdirSync(bin);
  makeLink(path.join('..', MANIFEST.name, MANIFEST.bin[MANIFEST.name]), path.join(bin, MANIFEST.name));
  // Offline, so that npx never fetches a package in place of the installed one.
  const env = { PATH: bin + path.delimiter + process.env.PATH, npm_config_offline: 'true' };
  for (const block of blocks) checkOutput(block, await run(folder, 'sh', ['-ec', block.code], env));
}

export async function runBlocks(blocks) {
  const scripts = blocks.filter(({ language }) => SCRIPT_LANGUAGES.includes(language));
  const commands = blocks.filter(({ language }) => language === 'sh');
  const unknown = blocks.find((block) => !scripts.includes(block) && !commands.includes(block));
  if (unknown) throw new Error(`${unknown.at}: there is no way to run this "${unknown.language}" block`);

  for (const module of asModules(scripts)) await runModule(makeReadersFolder(), module);
  if (commands.length > 0) await runShell(makeReadersFolder(), commands);
}
