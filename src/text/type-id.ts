// Names the type of a text file: from a frontend, else its name, its extension or its #! line.
import type { Frontend } from '../api/data.ts';
import { typeByContent } from './type-heuristics.ts';
import { BY_EXTENSION, BY_INTERPRETER, BY_NAME } from './type-ids.generated.ts';

interface DocumentType {
  readonly typeId: string;
  readonly handlerId: string;
}

const BUILT_IN_HANDLER = 'text';
const LAUNCHERS = ['env', 'busybox'];
/** Names that take any suffix, as in Dockerfile.dev, Makefile.debug and .env.staging.local. */
const WITH_VARIANTS = /^(?:dockerfile|containerfile|makefile|\.env)(?=\.)/;

function byExtension(name: string, text: string): string | undefined {
  // The longest first, so that .d.ts can differ from .ts.
  for (let dot = name.indexOf('.'); dot !== -1; dot = name.indexOf('.', dot + 1)) {
    const extension = name.slice(dot);
    const typeId = typeByContent(extension, text) ?? BY_EXTENSION.get(extension);
    if (typeId !== undefined) return typeId;
  }
  return undefined;
}

function byInterpreter(text: string): string | undefined {
  if (!text.startsWith('#!')) return undefined;
  const words = /^.*/.exec(text.slice(2, 256))?.[0].trim().split(/\s+/) ?? [];
  const programs = words
    .filter((word) => !/^-|=/.test(word))
    .map((word) => word.slice(word.lastIndexOf('/') + 1));
  const program = (programs.find((name) => !LAUNCHERS.includes(name)) ?? '').toLowerCase();
  return BY_INTERPRETER.get(program) ?? BY_INTERPRETER.get(program.replace(/[\d.]+$/, ''));
}

export function builtInType(name: string, text: string, frontends: Iterable<Frontend>): DocumentType {
  const lower = name.toLowerCase();
  // The host's frontends come after the built-in one, and win over it.
  const frontend = [...frontends].findLast(({ extensions }) =>
    extensions.some((extension) => lower.endsWith(extension.toLowerCase())),
  );
  const typeId =
    frontend?.id ??
    BY_NAME.get(lower) ??
    byExtension(lower, text) ??
    byInterpreter(text) ??
    BY_NAME.get(WITH_VARIANTS.exec(lower)?.[0] ?? '') ??
    'text';
  return { typeId, handlerId: BUILT_IN_HANDLER };
}
