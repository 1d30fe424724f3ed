import type { Frontend, Manifest } from '../api/data.ts';
import { hasCode, messageOf } from '../api/errors.ts';
import { shared, type Shared } from '../async/shared.ts';
import { SESSION } from '../scheduling/party.ts';
import { newCall, type Call } from '../source/call.ts';
import { isInterruption } from '../source/errors.ts';
import type { Text } from '../text/detect.ts';
import { codeOf } from './json/scanner.ts';
import { MANIFEST_PATH, parseManifest } from './manifest.ts';
import { readText } from './plain-text.ts';
import type { Project } from './project.ts';

/** What the manifest makes of the project. */
export interface Configuration {
  readonly manifest: Manifest;
  readonly frontend: Frontend | null;
  readonly warnings: readonly string[];
  /** Too large to be copied for every reply. */
  readonly isLarge: boolean;
}

const MAX_MANIFEST_BYTES = 4 * 2 ** 20;
const LARGE_MANIFEST_UNITS = 2 ** 15;
const SHOWN_UNITS = 60;

const unusable = (manifest: Manifest): Configuration => ({
  manifest,
  frontend: null,
  warnings: [],
  isLarge: false,
});

function doubtsAboutText({
  encoding,
  encodingSource,
  encodingDeclaredIn,
  encodingWarning,
  lossy,
}: Text): string[] {
  const basis = encodingDeclaredIn === undefined ? 'is a guess' : `is what ${encodingDeclaredIn} declares`;
  return [
    encodingSource === 'guessed' &&
      `${MANIFEST_PATH} is not UTF-8, and ${encoding} ${basis}. Save it as UTF-8`,
    encodingWarning,
    lossy && `some bytes of ${MANIFEST_PATH} are not valid ${encoding}`,
  ].filter((doubt) => typeof doubt === 'string');
}

function unknownLanguage(language: string, { frontends }: Project): string {
  const start = language.length > SHOWN_UNITS ? `${language.slice(0, SHOWN_UNITS)}…` : language;
  // A character that cannot be seen may be all that is wrong with it.
  const shown = JSON.stringify(start).replace(/\p{C}/gu, (hidden) => `<${codeOf(hidden)}>`);
  return `${MANIFEST_PATH} names the unknown language ${shown}. Known: ${[...frontends.keys()].join(', ')}`;
}

export interface ManifestCache {
  parsed?: { readonly text: string; readonly get: Shared<Manifest> };
  reading?: Shared<Configuration>;
}

/** Most refreshes find the manifest as it was, and a large one takes a second to parse. */
function parseOnce({ manifestCache: cache }: Project, text: string, signal: AbortSignal): Promise<Manifest> {
  if (cache.parsed?.text !== text) cache.parsed = { text, get: shared((own) => parseManifest(text, own)) };
  return cache.parsed.get(signal);
}

export async function readConfiguration(project: Project, call: Call): Promise<Configuration> {
  let content: Awaited<ReturnType<typeof readText>>;
  try {
    content = await readText(project, MANIFEST_PATH, MAX_MANIFEST_BYTES, call);
  } catch (error) {
    if (isInterruption(error)) throw error;
    return unusable(
      hasCode(error, 'NOT_FOUND') ? { status: 'missing' } : { status: 'invalid', message: messageOf(error) },
    );
  }
  if ('status' in content) return unusable({ status: 'invalid', message: content.message });

  const manifest = await parseOnce(project, content.text, call.signal);
  const warnings = doubtsAboutText(content);
  if (manifest.status !== 'ok') return { ...unusable(manifest), warnings };
  const frontend = project.frontends.get(manifest.language.trim().toLowerCase()) ?? null;
  if (!frontend) warnings.push(unknownLanguage(manifest.language, project));
  return { manifest, frontend, warnings, isLarge: content.text.length > LARGE_MANIFEST_UNITS };
}

/** For the calls that come before the first snapshot. However many there are, they join the reading under way. */
export function joinConfiguration(project: Project, signal: AbortSignal): Promise<Configuration> {
  const { manifestCache: cache } = project;
  cache.reading ??= shared((own) =>
    readConfiguration(project, newCall(SESSION, own)).finally(() => (cache.reading = undefined)),
  );
  return cache.reading(signal);
}
