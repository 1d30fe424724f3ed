import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (files, patterns, ignores = []) => ({
  files,
  ignores,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const noDisk = { regex: '^(node:)?fs(/|$)', message: 'Only src/source/ reads project files.' };
const noConsumers = { regex: '/(rpc|cli|studio)/', message: 'The library never imports its consumers.' };
const noMachines = { regex: '/machines/', message: 'Only src/session/ talks to the machines.' };
const noNode = { regex: '^node:|^(\\.\\./)+index\\.ts$', message: 'This code also runs in a browser.' };
const facadeOnly = (upward) => ({
  regex: `${upward}(machines|session|source|tree|documents|project|queries|async)/`,
  message: 'Consumers see the facade (src/index.ts, src/api/) and nothing behind it.',
});
const consumers = ['src/{rpc,cli,studio}/**'];

export default defineConfig(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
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

  forbid(
    ['machines/**'],
    [{ regex: '^(?!xstate$|\\./)', message: 'Machines import xstate and each other.' }],
  ),
  forbid(['src/**'], [noDisk, noConsumers, noMachines], consumers),
  forbid(['src/source/**'], [noConsumers, noMachines]),
  forbid(['src/session/**'], [noDisk, noConsumers]),
  forbid(['src/api/**'], [{ regex: '^(?!\\./)', message: 'src/api/ also runs in a browser: no imports.' }]),
  forbid(consumers, [facadeOnly('\\.\\./')]),
  // The page has a machines/ folder of its own, so here an import must climb out of studio/ to be caught.
  forbid(['src/studio/page/**'], [facadeOnly('^(\\.\\./){2,}'), noNode]),
  forbid(['src/rpc/**'], [facadeOnly('\\.\\./'), noNode]),
);
