// Copies the example game to a new folder: node copy-game.mjs [FOLDER]
import fs from 'node:fs';
import path from 'node:path';

const [folder = 'game'] = process.argv.slice(2);
if (fs.existsSync(folder)) {
  console.error(`${folder} exists already. Name a new folder.`);
  process.exit(1);
}
fs.cpSync(new URL('star-hopper', import.meta.url), folder, { recursive: true });

// npm renames each .gitignore that it installs.
const renamed = path.join(folder, '.npmignore');
if (fs.existsSync(renamed)) fs.renameSync(renamed, path.join(folder, '.gitignore'));
