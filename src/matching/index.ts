// From a query to its matches in one text. Nothing in this folder needs Node, so the page's find in a document and
// the session's search share it, and agree.
import * as regexpp from '@eslint-community/regexpp';
import { compileLiteral } from './literal.ts';
import type { Pattern, Query } from './pattern.ts';
import { compileRegex } from './regex/compile.ts';

export type { Pattern, Query, Span } from './pattern.ts';
export { spansIn } from './spans.ts';

/** For a query that is not empty. Throws `INVALID_ARGUMENT`, with a message to show as it is, for a bad pattern. */
export const compileQuery = (query: Query): Pattern =>
  query.regex ? compileRegex(query, regexpp) : compileLiteral(query);
