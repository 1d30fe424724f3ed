// Projects for the benchmark, the same on every run.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const WORDS = 'hero star rock moon sprite tile sound input scene level physics camera'.split(' ');
const EXTENSIONS = ['.pbs', '.pbs', '.json', '.pbs', '.md', '.barrel', '.pbs'];
const FILES_PER_FOLDER = 15;
const FOLDERS_PER_FOLDER = 8;

export const RARE_WORD = 'lockdep_assert_not_held';

export const sourceText = (bytes) => {
  const line = 'fn update(hero: Hero) -> void { hero.y = hero.y + hero.speed; }\n';
  return line.repeat(Math.ceil(bytes / line.length)).slice(0, bytes);
};

/** Runs `use` on an empty folder that is removed afterwards. */
export async function inTemporaryFolder(use) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'prometeu-bench-'));
  try {
    return await use(root);
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}

export function generateTree(root, entries, textBytes = 0) {
  const text = sourceText(textBytes);
  const folders = [root];
  for (let made = 0, next = 0; made < entries; next++) {
    for (let n = 0; n < FILES_PER_FOLDER && made < entries; n++, made++) {
      const isRare = made % 997 === 0;
      const name = `${WORDS[made % WORDS.length]}_${made % 1009}${isRare ? '.rs' : EXTENSIONS[n % EXTENSIONS.length]}`;
      fs.writeFileSync(path.join(folders[next], name), isRare && text ? `${text}\n${RARE_WORD}\n` : text);
    }
    for (
      let n = 0;
      n < FOLDERS_PER_FOLDER && made < entries && folders.length * (FILES_PER_FOLDER + 1) < entries + 16;
      n++, made++
    ) {
      folders.push(path.join(folders[next], WORDS[(next + n) % WORDS.length]));
      fs.mkdirSync(folders.at(-1));
    }
  }
}

/** A refresh trusts no folder that is younger than two seconds. */
export const letFoldersAge = () => sleep(2100);
