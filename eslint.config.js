import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src. Each may import only those before it. */
const FOLDERS = ['common', 'fix', 'market', 'gateway', 'store', 'venue', 'testing', 'web', 'cli'];

/** For a folder, the imports that it may not make although they would close no circle, and why. */
const LIMITS = {
  market: [['fix', 'The market knows no FIX.']],
  'testing/reference-oms': [
    ['fix/session|gateway|store|venue', 'The reference OMS sees the venue only over a socket.'],
  ],
};
const WITHOUT_IO = ['market', 'fix/session', 'gateway'];

function importRules(folder) {
  const isIn = (parent) => `${folder}/`.startsWith(`${parent}/`);
  const later = FOLDERS.slice(FOLDERS.findIndex(isIn) + 1).join('|');
  const limits = Object.entries(LIMITS).flatMap(([parent, each]) => (isIn(parent) ? each : []));
  const patterns = [...(later ? [[later, `Imports run one way: ${FOLDERS.join(', ')}.`]] : []), ...limits].map(
    ([names, message]) => ({ regex: `^(\\.\\./)+(${names})/`, message }),
  );
  if (WITHOUT_IO.some(isIn)) patterns.push({ regex: '^node:(?!crypto$)', message: `${folder}/ does no I/O.` });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/**', 'examples/**'], languageOptions: { globals: globals.mocha } },
  { files: ['test/web/console/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: ['sessions/**/*.mts'], extends: [ts.configs.strict] },
  // Where two of these match a file the later one counts, so each folder comes before those inside it.
  [...new Set([...FOLDERS, ...Object.keys(LIMITS), ...WITHOUT_IO])].map(importRules),
  {
    files: ['src/market/**'],
    rules: {
      'no-restricted-globals': ['error', 'Date', 'setTimeout', 'setInterval', 'process', 'console', 'performance'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
