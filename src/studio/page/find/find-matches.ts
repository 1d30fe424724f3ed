// Find in one document, with Search's own matcher, on a thread of its own.
import code from 'virtual:find-worker';
import { onAbort } from '../../../scheduling/on-abort.ts';
import { compileQuery } from '../../../matching/index.ts';
import { ADVICE, MS_PER_UNIT, SPARE_MS } from '../../../matching/regex/limits.ts';
import type { FindQuery, Matches } from '../model/find.ts';
import type { WorkerMessage, Request } from './worker.ts';

const overLimit = (what: string): Error => new Error(`The regular expression ${what}. ${ADVICE}`);

interface TrustedTypes {
  createPolicy(
    name: string,
    rules: { createScriptURL(): string },
  ): { createScriptURL(input: string): string };
}

/** The code is part of the page, so that find works while the server is gone. site.ts allows this one policy. */
const codeUrl = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
const trustedUrl = (window as { trustedTypes?: TrustedTypes }).trustedTypes
  ?.createPolicy('find-worker', { createScriptURL: () => codeUrl })
  .createScriptURL('');

/** A worker that has answered, with the text that it holds. */
let idle: { worker: Worker; text: string } | undefined;

export async function findMatches(
  { text: query, caseSensitive, wholeWord, regex }: FindQuery,
  text: string,
  signal: AbortSignal,
): Promise<Matches> {
  const pattern = compileQuery({ query, caseSensitive, wholeWord, regex, unicodeWords: true });
  const worker = idle?.worker ?? new Worker(trustedUrl ?? codeUrl);
  worker.postMessage({ pattern, text: idle?.text === text ? undefined : text } satisfies Request);
  idle = undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let release: (() => void) | undefined;
  try {
    const matches = await new Promise<Matches>((resolve, reject) => {
      release = onAbort(signal, () => reject(new Error('The query has changed')));
      worker.onerror = (event) => {
        event.preventDefault();
        reject(regex ? overLimit('needs too much memory') : new Error(`Find failed: ${event.message}`));
      };
      worker.onmessage = ({ data }: MessageEvent<WorkerMessage>) => {
        if (data !== 'started') resolve(data);
        else if (regex)
          timer = setTimeout(() => reject(overLimit('takes too long')), SPARE_MS + text.length * MS_PER_UNIT);
      };
    });
    idle = { worker, text };
    return matches;
  } catch (error) {
    worker.terminate();
    throw error;
  } finally {
    clearTimeout(timer);
    release?.();
  }
}
