// Bundles Studio's pages into one module of dist/, with the licences of everything that went into them.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { bundledPackages, NOTICES_FILE, noticesFor } from './notices.mjs';
import { statechartPictures } from './statechart-pictures.mjs';

const source = 'src/studio/page';
const outdir = 'dist/src/studio';

/** What each run of esbuild read and wrote. */
export const metafiles = [];

const common = {
  write: false,
  bundle: true,
  minify: true,
  target: ['chrome123', 'firefox120', 'safari17.5'],
  legalComments: 'none',
  logLevel: 'warning',
  metafile: true,
};

/** Gives the page the code of find's worker as a string. */
const findWorker = {
  name: 'find-worker',
  setup(page) {
    page.onResolve({ filter: /^virtual:find-worker$/ }, ({ path }) => ({ path, namespace: 'worker' }));
    page.onLoad({ filter: /./, namespace: 'worker' }, async () => {
      const { metafile, outputFiles } = await build({ ...common, entryPoints: [`${source}/find/worker.ts`] });
      metafiles.push(metafile);
      return { contents: outputFiles[0].text, loader: 'text' };
    });
  },
};

const { metafile, outputFiles } = await build({
  ...common,
  entryPoints: {
    studio: `${source}/main.tsx`,
    inspector: `${source}/inspector/main.tsx`,
  },
  outdir,
  plugins: [statechartPictures, findWorker],
  // Only a server imports it, but esbuild makes a chunk even for an import() in code that it drops.
  external: ['vscode-jsonrpc'],
  splitting: true,
  // src/studio/site.ts knows chunks by this form.
  chunkNames: 'chunks/[name]-[hash]',
  format: 'esm',
  banner: { js: `/* For the licences of the bundled packages, see ${NOTICES_FILE}. */` },
});
metafiles.push(metafile);

const notices = noticesFor(metafiles.flatMap(bundledPackages));
const files = Object.fromEntries([
  [NOTICES_FILE, notices],
  ...outputFiles.map((file) => [path.relative(outdir, file.path).replaceAll(path.sep, '/'), file.text]),
  ...['index.html', 'icon.svg'].map((name) => [name, fs.readFileSync(`${source}/${name}`, 'utf8')]),
]);
fs.mkdirSync(outdir, { recursive: true });
fs.writeFileSync(`${outdir}/${NOTICES_FILE}`, notices);
fs.writeFileSync(`${outdir}/page-files.js`, `export const PAGE_FILES = ${JSON.stringify(files, null, 2)};\n`);
