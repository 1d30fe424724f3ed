// The large packages, each loaded on first use. The library loads nothing else late, and never uses import().
//
// Node remembers a failed import(), and also a package.json that it could not read, until the process ends. So one
// moment without file descriptors would disable a feature for good. A failed require of a single file is forgotten.
import { VfsError, messageOf } from '../api/errors.ts';
import packages from './require.cjs';

function onFirstUse<Package>(name: string, load: () => Package): () => Package {
  let loaded: Package | undefined;
  return () => {
    try {
      return (loaded ??= load());
    } catch (cause) {
      throw new VfsError('IO_ERROR', `The package ${name} could not be loaded: ${messageOf(cause)}`, {
        cause,
      });
    }
  };
}

export const loadFastGlob = onFirstUse('fast-glob', packages.fastGlob);
export const loadIconv = onFirstUse('iconv-lite', packages.iconv);
export const loadJschardet = onFirstUse('jschardet', packages.jschardet);
export const loadRegexpp = onFirstUse('regexpp', packages.regexpp);
