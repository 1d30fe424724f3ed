// Sample calls of every method, for tests that are generated from the table of methods.
import { METHOD_NAMES } from '../../src/api/methods.ts';

/**
 * By method: `params` takes a place in the test's own project, and gives named parameters for `callWithParams`.
 * A place is `{ file, folder, scope, files, glob, includeIgnored }`. The last four say what a call over many files
 * covers. Searches and changes ask for no ignore rules, so that they go straight to the files.
 *
 * - `variants`: further parameters, by title, that take the call another way.
 * - `needsOpen`: the part of the place that must be open as documents.
 * - `isFromMemory`: after the first scan, it asks nothing of the source.
 */
const SAMPLES = {
  getProject: { isFromMemory: true },
  getStatus: { isFromMemory: true },
  getTree: { params: ({ folder }) => ({ path: folder }), isFromMemory: true },
  list: { params: ({ folder }) => ({ path: folder, markIgnored: true }) },
  stat: { params: ({ file }) => ({ path: file }) },
  refresh: { params: ({ scope }) => ({ path: scope, force: true }) },
  openDocument: { params: ({ file }) => ({ path: file }) },
  reloadDocument: { params: ({ file }) => ({ path: file }), needsOpen: 'file' },
  readDocument: { params: ({ file }) => ({ path: file }) },
  readDocuments: { params: ({ files }) => ({ paths: files }) },
  classify: { params: ({ file }) => ({ path: file }) },
  closeDocument: { params: ({ file }) => ({ path: file }), isFromMemory: true },
  listDocuments: { isFromMemory: true },
  checkDocuments: { needsOpen: 'files' },
  findFiles: { params: ({ glob, includeIgnored }) => ({ patterns: glob, includeIgnored }) },
  getChanges: { params: ({ glob }) => ({ patterns: glob, includeIgnored: true }) },
  matchPaths: { params: ({ file, includeIgnored }) => ({ query: file, includeIgnored }) },
  searchText: {
    params: ({ scope }) => ({ query: 'frame', path: scope, includeIgnored: true }),
    variants: { 'with a regular expression': { query: 'fra.e', regex: true } },
  },
  measure: { params: ({ scope }) => ({ path: scope }) },
  readBytes: { params: ({ file }) => ({ path: file }) },
  checksum: { params: ({ file }) => ({ path: file }) },
  close: { isFromMemory: true },
};

/** One for each method and variant, in the order of the table of methods. */
export const SAMPLE_CALLS = METHOD_NAMES.flatMap((method) => {
  if (!SAMPLES[method]) throw new Error(`${method} has no sample in test/support/sample-calls.js`);
  const { params, variants, ...facts } = SAMPLES[method];
  return Object.entries({ '': {}, ...variants }).map(([variant, more]) => ({
    ...facts,
    method,
    title: `${method} ${variant}`.trim(),
    params: (place) => ({ ...params?.(place), ...more }),
  }));
});
