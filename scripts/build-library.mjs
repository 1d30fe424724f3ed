// Bundles the library and the command into a few files, because a new process pays for each file that it loads.
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { workerCodeModule } from './bundle-worker.mjs';
import { bundledPackages, NOTICES_FILE, noticesFor } from './notices.mjs';

const OUT = 'dist/src';
const REQUIRES = 'packages/require.cjs';
/** Packages that get into dist/ without esbuild: src/text/type-ids.generated.ts is made from Linguist's data. */
export const copied = ['node_modules/linguist-languages'];
/** What each run of esbuild read and wrote. */
export const metafiles = [];

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const shared = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning', metafile: true };

/** What package.json publishes as dist/src/NAME.js is built from src/NAME.ts. */
const entryPoints = [
  ...Object.values(manifest.exports).flatMap((entry) => entry.default ?? []),
  ...Object.values(manifest.bin),
].map((file) => file.replace(/^(\.\/)?dist\/(.*)\.js$/, '$2.ts'));

const generatedModules = {
  name: 'generated-modules',
  setup({ onResolve, onLoad }) {
    // These stay files of their own. The paths hold because every chunk lies in OUT itself.
    onResolve({ filter: /\/require\.cjs$/ }, () => ({ path: `./${REQUIRES}`, external: true }));
    onResolve({ filter: /\/page-files\.js$/ }, () => ({ path: './studio/page-files.js', external: true }));

    onResolve({ filter: /\/worker\/code\.js$/ }, ({ resolveDir, path: file }) => ({
      path: path.relative('.', path.join(resolveDir, file)).replaceAll(path.sep, '/'),
      namespace: 'worker',
    }));
    onLoad({ filter: /./, namespace: 'worker' }, async ({ path: file }) => ({
      contents: await workerCodeModule(file, metafiles),
    }));
    onLoad({ filter: /api[\\/]version\.ts$/ }, () => ({
      contents: `export const VERSION = ${JSON.stringify(manifest.version)};`,
    }));
  },
};

/** One run for all entry points, so that they share one copy of each class. */
const bundleEntryPoints = () =>
  build({
    ...shared,
    entryPoints,
    outbase: 'src',
    outdir: OUT,
    format: 'esm',
    splitting: true,
    packages: 'external',
    sourcemap: true,
    plugins: [generatedModules],
  });

/** A host's ESM bundle has no `require` for Node's own modules. Since Node 20.16 there is a way without it. */
const builtinModules = {
  name: 'builtin-modules',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./, namespace: 'file' }, ({ path }) =>
      isBuiltin(path) ? { path, namespace: 'builtin' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule?.('${path}') ?? require('${path}');`,
    }));
  },
};

/** Makes one file of each package that is loaded on first use. src/packages/index.ts says why. */
function bundlePackages() {
  const packages = {};
  const requires = fs.readFileSync(`src/${REQUIRES}`, 'utf8').replace(/require\('(.+?)'\)/g, (_, name) => {
    const file = name.split('/').at(-1);
    packages[file] = createRequire(import.meta.url).resolve(name);
    return `require('./${file}.cjs')`;
  });
  fs.mkdirSync(`${OUT}/packages`, { recursive: true });
  fs.writeFileSync(`${OUT}/${REQUIRES}`, requires);
  return build({
    ...shared,
    entryPoints: packages,
    outdir: `${OUT}/packages`,
    outExtension: { '.js': '.cjs' },
    format: 'cjs',
    legalComments: 'none',
    banner: { js: `/* For the licences of the bundled packages, see dist/${NOTICES_FILE}. */` },
    inject: ['scripts/package-globals.mjs'],
    plugins: [builtinModules],
  });
}

for (const { metafile } of await Promise.all([bundlePackages(), bundleEntryPoints()]))
  metafiles.push(metafile);
fs.writeFileSync(`dist/${NOTICES_FILE}`, noticesFor([...metafiles.flatMap(bundledPackages), ...copied]));
