// Every query, and whether it waits for the first scan.
import type { MethodName, Params, Result } from '../api/methods.ts';
import { checksum, readBytes } from './bytes.ts';
import { getChanges } from './changes/get-changes.ts';
import { checkDocuments } from './check-documents.ts';
import type { QueryContext } from './context.ts';
import { classify, listDocuments, readDocument } from './documents.ts';
import { getTree } from './get-tree.ts';
import { findFiles } from './glob/find-files.ts';
import { list } from './list.ts';
import { measure } from './measure.ts';
import { getProject, getStatus } from './project.ts';
import { matchPaths } from './quick-open/match-paths.ts';
import { readDocuments } from './read-documents.ts';
import { searchText } from './search/search-text.ts';
import { stat } from './stat.ts';
import { getTreeChanges } from './tree-changes.ts';

export type QueryName = Exclude<
  MethodName,
  'refresh' | 'openDocument' | 'reloadDocument' | 'closeDocument' | 'close'
>;

type Answer<M extends QueryName> = (
  context: QueryContext,
  params: Params<M>,
) => Result<M> | Promise<Result<M>>;

export const QUERIES: { readonly [M in QueryName]: { needsTree: boolean; answer: Answer<M> } } = {
  getProject: { needsTree: false, answer: getProject },
  getStatus: { needsTree: false, answer: getStatus },
  list: { needsTree: false, answer: list },
  stat: { needsTree: false, answer: stat },
  readDocument: { needsTree: false, answer: readDocument },
  readDocuments: { needsTree: false, answer: readDocuments },
  classify: { needsTree: false, answer: classify },
  listDocuments: { needsTree: false, answer: listDocuments },
  checkDocuments: { needsTree: false, answer: checkDocuments },
  readBytes: { needsTree: false, answer: readBytes },
  checksum: { needsTree: false, answer: checksum },
  getTree: { needsTree: true, answer: getTree },
  getTreeChanges: { needsTree: true, answer: getTreeChanges },
  getChanges: { needsTree: true, answer: getChanges },
  measure: { needsTree: true, answer: measure },
  findFiles: { needsTree: true, answer: findFiles },
  matchPaths: { needsTree: true, answer: matchPaths },
  searchText: { needsTree: true, answer: searchText },
};
