export function fastGlob(): typeof import('fast-glob');
export function iconv(): typeof import('iconv-lite');
export function jschardet(): typeof import('jschardet');
export function regexpp(): typeof import('@eslint-community/regexpp');
