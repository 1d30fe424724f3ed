// Bundles Studio's pages into one module of dist/, with the licences of everything that went into them.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { bundledPackages, NOTICES_FILE, noticesFor } from './notices.mjs';
import { statechartPictures } from './statechart-pictures.mjs';

const source = 'src/studio/page';
const outdir = 'dist/src/studio';

const { metafile, outputFiles } = await build({
  entryPoints: {
    studio: `${source}/main.tsx`,
    inspector: `${source}/inspector/main.tsx`,
  },
  outdir,
  write: false,
  plugins: [statechartPictures],
  bundle: true,
  splitting: true,
  // src/studio/site.ts knows chunks by this form.
  chunkNames: 'chunks/[name]-[hash]',
  minify: true,
  format: 'esm',
  target: ['chrome123', 'firefox120', 'safari17.5'],
  legalComments: 'none',
  banner: { js: `/* For the licences of the bundled packages, see ${NOTICES_FILE}. */` },
  metafile: true,
  logLevel: 'warning',
});

const notices = noticesFor(bundledPackages(metafile));
const files = Object.fromEntries([
  [NOTICES_FILE, notices],
  ...outputFiles.map((file) => [path.relative(outdir, file.path).replaceAll(path.sep, '/'), file.text]),
  ...['index.html', 'icon.svg'].map((name) => [name, fs.readFileSync(`${source}/${name}`, 'utf8')]),
]);
fs.mkdirSync(outdir, { recursive: true });
fs.writeFileSync(`${outdir}/${NOTICES_FILE}`, notices);
fs.writeFileSync(`${outdir}/page-files.js`, `export const PAGE_FILES = ${JSON.stringify(files, null, 2)};\n`);
