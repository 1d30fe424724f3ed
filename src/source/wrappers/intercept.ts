import type { OwnSource } from '../call.ts';

export const SOURCE_OPERATIONS = ['resolve', 'stat', 'readDirectory', 'open', 'read', 'close'] as const;

export type SourceOperation = (typeof SOURCE_OPERATIONS)[number];

export type Interceptor = <Result>(
  call: { operation: SourceOperation; path: string; signal?: AbortSignal },
  proceed: () => Promise<Result>,
) => Promise<Result>;

/** `source` with `around` wrapped about every operation. It has no sieve, so that no read goes unseen. */
export function intercept(source: OwnSource, around: Interceptor): OwnSource {
  return {
    root: source.root,
    locations: async () => (await source.locations?.()) ?? [],
    resolve: (path, signal, call) =>
      around({ operation: 'resolve', path, signal }, () => source.resolve(path, signal, call)),
    stat: (path, signal, call) =>
      around({ operation: 'stat', path, signal }, () => source.stat(path, signal, call)),
    readDirectory: (path, signal, call) =>
      around({ operation: 'readDirectory', path, signal }, () => source.readDirectory(path, signal, call)),
    async open(path, signal, call) {
      const file = await around({ operation: 'open', path, signal }, () => source.open(path, signal, call));
      return {
        path: file.path,
        stat: file.stat,
        read: (buffer, position, readSignal) =>
          around({ operation: 'read', path, signal: readSignal }, () =>
            file.read(buffer, position, readSignal),
          ),
        close: () => around({ operation: 'close', path }, async () => file.close()),
      };
    },
  };
}
