// Sample calls of every method, for tests that are generated from the table of methods.
import { callWithParams, METHOD_NAMES } from '../../src/api/methods.ts';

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
  getTreeChanges: { params: () => ({ since: 1 }), isFromMemory: true },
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
  // The longest paths are over the limit of a query.
  matchPaths: { params: ({ file, includeIgnored }) => ({ query: file.slice(-100), includeIgnored }) },
  searchText: {
    params: ({ scope }) => ({ query: 'frame', path: scope, includeIgnored: true }),
    variants: { 'with a regular expression': { query: 'fra.e', regex: true } },
  },
  measure: { params: ({ scope }) => ({ path: scope }) },
  readBytes: { params: ({ file }) => ({ path: file }) },
  checksum: { params: ({ file }) => ({ path: file }) },
  close: { isFromMemory: true },
};

/** Written by hand, unlike `METHOD_NAMES`, so a method that is dropped by accident is missed. */
export const SAMPLED_METHODS = Object.keys(SAMPLES);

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

/** Makes every sample call in turn, which ends with `close`. Gives the replies by title. */
export async function callEverySample(vfs, place) {
  const replies = {};
  for (const { method, title, params, needsOpen } of SAMPLE_CALLS) {
    for (const path of needsOpen ? [place[needsOpen]].flat() : []) await vfs.openDocument(path);
    replies[title] = await callWithParams(vfs, method, params(place));
  }
  return replies;
}
