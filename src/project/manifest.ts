// From the text of prometeu.json to its fields, or to a message that says where it is wrong.
import type { Node, ParseError } from 'jsonc-parser';
import type { JsonValue, Manifest, ManifestFields } from '../api/data.ts';
import { lazy } from '../async/lazy.ts';

export const MANIFEST_PATH = 'prometeu.json';

/** Deep enough for any manifest, and shallow enough for every recursive reader of the reply. */
const MAX_NESTING = 100;

const FIELD_TYPES: Record<keyof ManifestFields, readonly Node['type'][]> = {
  name: ['string'],
  version: ['string', 'number'],
  language: ['string'],
  stdlib: ['number', 'string'],
  dependencies: ['array', 'object'],
};

const DOS_END_MARK = '\x1a';

const jsonc = lazy(() => import('jsonc-parser'));

function invalidAt(text: string, offset: number, problem: string): Manifest {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  const column = (lines.at(-1)?.length ?? 0) + 1;
  return {
    status: 'invalid',
    message: `${MANIFEST_PATH}, line ${lines.length}, column ${column}: ${problem}`,
  };
}

const inWords = (identifier: string): string => identifier.replace(/\B[A-Z]/g, ' $&').toLowerCase();

export async function parseManifest(saved: string): Promise<Manifest> {
  const text = saved.endsWith(DOS_END_MARK) ? saved.slice(0, -1) : saved;
  const { createScanner, getNodeValue, parseTree, printParseErrorCode } = await jsonc();

  const scanner = createScanner(text, true);
  for (let depth = 0; scanner.getPosition() < text.length;) {
    scanner.scan();
    const token = text.charAt(scanner.getTokenOffset());
    if (token === ']' || token === '}') depth = Math.max(0, depth - 1);
    else if ((token === '[' || token === '{') && ++depth > MAX_NESTING) {
      return invalidAt(text, scanner.getTokenOffset(), `nested more than ${MAX_NESTING} levels deep`);
    }
  }

  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors[0]) return invalidAt(text, errors[0].offset, inWords(printParseErrorCode(errors[0].error)));
  if (root?.type !== 'object') return invalidAt(text, root?.offset ?? 0, 'expected an object');

  const fields: Record<string, JsonValue> = {};
  for (const [key, value] of root.children?.map((property) => property.children ?? []) ?? []) {
    const name = String(key?.value);
    if (!value || value.type === 'null' || !Object.hasOwn(FIELD_TYPES, name)) continue;
    const types = FIELD_TYPES[name as keyof ManifestFields];
    if (!types.includes(value.type)) {
      return invalidAt(
        text,
        value.offset,
        `"${name}" must be of type ${types.join(' or ')}, not ${value.type}`,
      );
    }
    // As a number, version 1.10 would read 1.1. The round trip gives objects their usual prototype.
    const isBareVersion = name === 'version' && value.type === 'number';
    fields[name] = isBareVersion
      ? text.slice(value.offset, value.offset + value.length)
      : (JSON.parse(JSON.stringify(getNodeValue(value))) as JsonValue);
  }
  const { language, ...others } = fields as Partial<ManifestFields>;
  return { status: 'ok', ...others, language: language?.trim() ? language : 'pbs' };
}
