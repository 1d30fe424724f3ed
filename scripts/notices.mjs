// The licence texts of the packages that the build copies into dist/.
import fs from 'node:fs';
import path from 'node:path';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

/** The folder of the package that holds `file`, unless the file is our own. */
export const packageOf = (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];

export const manifestOf = (folder) => JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));

/** The folders of the packages whose code is in an esbuild run's output. */
export const bundledPackages = (metafile) =>
  Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => packageOf(file) ?? []);

function notice(folder) {
  const { name, version, license } = manifestOf(folder);
  const files = fs.readdirSync(folder).filter((entry) => /^(licen[cs]e|third-?party-?notice)/i.test(entry));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled, but has no licence`);
  const texts = files.map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  return `${name} ${version}\n\n${texts.join('\n\n') || `Licence: ${license}`}\n`;
}

export const noticesFor = (folders) =>
  [...new Set(folders)]
    .sort()
    .map(notice)
    .join(`\n${'-'.repeat(80)}\n\n`);
