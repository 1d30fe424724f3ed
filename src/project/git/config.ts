// Reads the syntax of git's configuration files. It knows no setting.
import type { Bytes } from './pattern.ts';

/** It is parsed in one go. Git writes `[core]` first, and what makes a file long is the branches after it. */
const MAX_BYTES = 2 ** 18;

const SECTION = /\[(?<section>[\w.-]+(?:[ \t]+"(?:\\.|[^"\\\n])*")?)\]/;
const SETTING = /(?<key>[a-z][a-z\d-]*)[ \t]*(?:=(?<value>(?:\\[^]|"(?:\\[^]|[^"\\\n])*"|[^"\\\n#;])*))?/;
const ITEM = new RegExp(`[#;][^\\n]*|${SECTION.source}|${SETTING.source}`, 'gi');
const ESCAPES: Record<string, string | undefined> = { '\n': '', n: '\n', t: '\t', b: '\b' };

const unquoted = (value: Bytes): Bytes =>
  value
    .trim()
    .replace(/\\([^])|"/g, (_, escaped?: string) =>
      escaped === undefined ? '' : (ESCAPES[escaped] ?? escaped),
    );

/** Every setting in order, as `section.key` in lower case, and its value. A key without a value means `true`. */
export function* settingsIn(text: Bytes): Generator<[name: string, value: Bytes]> {
  let current = '';
  for (const { groups } of text.slice(0, MAX_BYTES).replaceAll('\r\n', '\n').matchAll(ITEM)) {
    const { section, key, value = 'true' } = groups ?? {};
    if (section !== undefined) current = section;
    else if (key !== undefined) yield [`${current}.${key}`.toLowerCase(), unquoted(value)];
  }
}

export const isTrue = (value: Bytes | undefined): boolean =>
  /^(?:true|yes|on|[+-]?0*[1-9]\d*[kmg]?)$/i.test(value ?? '');
