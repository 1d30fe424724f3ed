import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layers } from './scripts/lint-layers.mjs';

const forbid = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const noDisk = { regex: '^(node:)?fs(/|$)', message: 'Only src/source/disk/ reads project files.' };
const noNode = { regex: '^node:|^(\\.\\./)+index\\.ts$', message: 'This code also runs in a browser.' };

const noImportCall = {
  selector: 'ImportExpression',
  message: 'Node remembers a failed import(). See src/packages/index.ts.',
};

/** What runs both in Node and in a browser. */
const PORTABLE = ['src/{api,matching,scheduling,rpc,actors,mirror}/**/*.ts', 'src/{paths,order}.ts'];
const notInJsdom = [
  'setImmediate',
  'clearImmediate',
  'structuredClone',
  'TextEncoder',
  'TextDecoder',
  'MessageChannel',
].map((name) => ({
  name,
  message: "Jest's jsdom lacks it. Import it from Node, src/async/clone.ts or src/scheduling/web-classes.ts.",
}));
const domTimers = ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'].map((name) => ({
  name,
  message: "The global may be the DOM's. Import it from node:timers, and see src/async/timers.ts.",
}));
const noTimerMethods = {
  selector: 'MemberExpression[property.name=/^(un)?ref$/]:not([object.name="port"])',
  message: "The global timers may be the DOM's, which are numbers.",
};

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/browser/**', 'test/session/react.test.js'], languageOptions: { globals: globals.browser } },
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{machines,src}/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },

  {
    files: ['{machines,src}/**/*.{ts,tsx}'],
    plugins: { local: { rules: { layers } } },
    rules: { 'local/layers': 'error' },
  },
  {
    files: ['{machines,src}/**/*.ts'],
    // The command ends when a load fails, and borrowed.ts must get the host's own copy of a package.
    ignores: ['src/cli/program.ts', 'src/studio/page/**', 'src/rpc/borrowed.ts'],
    rules: {
      'no-restricted-syntax': ['error', noImportCall],
    },
  },
  {
    files: ['{machines,src}/**/*.{ts,tsx}'],
    ignores: ['machines/xstate-internals.ts'],
    rules: { 'no-underscore-dangle': ['error', { allowInObjectDestructuring: false }] },
  },
  {
    files: ['{machines,src}/**/*.ts'],
    ignores: ['src/studio/page/**'],
    rules: { 'no-restricted-globals': ['error', ...notInJsdom, ...domTimers] },
  },
  {
    files: PORTABLE,
    rules: {
      'no-restricted-globals': ['error', ...notInJsdom],
      'no-restricted-syntax': ['error', noImportCall, noTimerMethods],
    },
  },
  { files: ['src/rpc/borrowed.ts'], rules: { 'no-restricted-syntax': ['error', noTimerMethods] } },
  forbid(['machines/**'], [{ regex: '^(?!xstate$|\\.)', message: 'Machines import xstate and each other.' }]),
  forbid(['src/**'], [noDisk], ['src/{cli,studio,source/disk}/**', 'src/source/time-limit.ts']),
  forbid(['src/api/**'], [{ regex: '^(?!\\./)', message: 'src/api/ also runs in a browser: no imports.' }]),
  forbid(
    ['src/{matching,scheduling,rpc,actors,mirror}/**', 'src/{paths,order}.ts', 'src/studio/page/**'],
    [noNode],
  ),
);
