// A lint rule that holds the order of the folders. Unlike no-restricted-imports, it resolves paths and sees import().
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const REPOSITORY = fileURLToPath(new URL('..', import.meta.url));

/** Lowest first. Each imports from the rows before it, and never from its own row. */
const LIBRARY = [
  ['src/api'],
  ['src/scheduling'],
  ['src/paths.ts', 'src/order.ts', 'src/async', 'src/packages', 'src/matching'],
  ['src/text'],
  ['src/source'],
  ['src/project'],
  ['src/tree', 'src/documents'],
  ['src/queries'],
  ['src/session'],
  ['src/index.ts'],
];

const FACADE = ['src/api', 'src/index.ts'];

/** The one file of machines/ that src/studio may import. */
const XSTATE_INTERNALS = 'machines/xstate-internals.ts';

/** Files of the library that need nothing from Node. A test bundles the mirror for a browser. */
const PORTABLE = ['src/paths.ts', 'src/order.ts', 'src/async/merge-sort.ts', 'src/tree/path-order.ts'];

const ALLOWED = new Map([
  ['machines', []],
  ...LIBRARY.flatMap((row, level) => row.map((layer) => [layer, LIBRARY.slice(0, level).flat()])),
  ['src/rpc', [...FACADE, 'src/scheduling']],
  ['src/actors', FACADE],
  ['src/mirror', ['src/api', 'src/scheduling', ...PORTABLE]],
  ['src/studio', [...FACADE, 'src/rpc', 'src/matching', 'src/scheduling', XSTATE_INTERNALS]],
  ['src/cli', [...FACADE, 'src/rpc', 'src/studio']],
  // It wraps sources, so it also sees the port.
  ['src/testing', [...FACADE, 'src/paths.ts', 'src/scheduling', 'src/source']],
]);
ALLOWED.get('src/session').push('machines');

function layerOf(file) {
  const [top, name] = path.relative(REPOSITORY, file).split(path.sep);
  return top === 'src' ? `src/${name}` : top;
}

export const layers = {
  create(context) {
    const from = layerOf(context.filename);
    const check = ({ source }) => {
      if (!source?.value?.startsWith?.('.')) return;
      const file = path.resolve(path.dirname(context.filename), source.value);
      if (ALLOWED.get(from)?.some((allowed) => path.join(REPOSITORY, allowed) === file)) return;
      const to = layerOf(file);
      if (to === from || !/\.tsx?$/.test(source.value) || ALLOWED.get(from)?.includes(to)) return;
      context.report({ node: source, message: `${from} may not import ${to}. See docs/architecture.md.` });
    };
    return {
      'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration': check,
    };
  },
};
