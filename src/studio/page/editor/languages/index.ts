// The languages that have colours, by the session's `typeId`. Each is fetched when its first document is shown.
import { StreamLanguage, type Language, type StreamParser } from '@codemirror/language';
import { tags } from '@lezer/highlight';

/** Some tokenizers use names that CodeMirror does not know. */
const tokenTable = { property: tags.propertyName };

/** Takes one of the tokenizers that a module exports. */
const tokenizer =
  <Name extends string>(load: () => Promise<Record<NoInfer<Name>, StreamParser<unknown>>>, name: Name) =>
  async (): Promise<Language> =>
    StreamLanguage.define({ ...(await load())[name], tokenTable });

const cLike = () => import('@codemirror/legacy-modes/mode/clike');
const styles = () => import('@codemirror/legacy-modes/mode/css');
const web = () => import('./web.ts');

// JSON gets a tokenizer and not a grammar, because manifests may have comments and NDJSON has many roots.
const json = tokenizer(() => import('@codemirror/legacy-modes/mode/javascript'), 'json');
const settings = tokenizer(() => import('@codemirror/legacy-modes/mode/properties'), 'properties');
const lua = tokenizer(() => import('@codemirror/legacy-modes/mode/lua'), 'lua');
const shader = tokenizer(cLike, 'shader');
const xml = tokenizer(() => import('@codemirror/legacy-modes/mode/xml'), 'xml');

export const LANGUAGES: ReadonlyMap<string, () => Promise<Language>> = new Map(
  Object.entries({
    bash: tokenizer(() => import('@codemirror/legacy-modes/mode/shell'), 'shell'),
    c: tokenizer(cLike, 'c'),
    cmake: tokenizer(() => import('@codemirror/legacy-modes/mode/cmake'), 'cmake'),
    cpp: tokenizer(cLike, 'cpp'),
    csharp: tokenizer(cLike, 'csharp'),
    css: async () => (await web()).css,
    dockerfile: tokenizer(() => import('@codemirror/legacy-modes/mode/dockerfile'), 'dockerFile'),
    editorconfig: settings,
    gdshader: shader,
    glsl: shader,
    go: tokenizer(() => import('@codemirror/legacy-modes/mode/go'), 'go'),
    'godot-resource': settings,
    html: async () => (await web()).html,
    ini: settings,
    java: tokenizer(cLike, 'java'),
    javascript: async () => (await web()).javascript,
    json,
    json5: json,
    jsonc: json,
    kotlin: tokenizer(cLike, 'kotlin'),
    less: tokenizer(styles, 'less'),
    lua,
    makefile: async () => (await import('./makefile.ts')).makefile,
    markdown: async () => (await import('./markdown.ts')).markdown,
    ndjson: json,
    pbs: async () => (await import('./pbs.ts')).pbs,
    'pico-8': lua,
    properties: settings,
    python: tokenizer(() => import('@codemirror/legacy-modes/mode/python'), 'python'),
    rust: tokenizer(() => import('@codemirror/legacy-modes/mode/rust'), 'rust'),
    scss: tokenizer(styles, 'sCSS'),
    svg: xml,
    textproto: json,
    toml: tokenizer(() => import('@codemirror/legacy-modes/mode/toml'), 'toml'),
    tsx: async () => (await web()).tsx,
    typescript: async () => (await web()).typescript,
    xml,
    yaml: tokenizer(() => import('@codemirror/legacy-modes/mode/yaml'), 'yaml'),
  }),
);
