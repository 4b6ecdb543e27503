import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist', '.nodes', 'bin-example/node_modules', 'bin-example/press/index.d.ts']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,mts}'], extends: [typescript.configs.recommended] },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-namespace': ['error', { allowDeclarations: true }],
      '@typescript-eslint/no-require-imports': 'off',
      'no-nested-ternary': 'error',
      'no-restricted-syntax': [
        'error',
        { selector: 'SequenceExpression', message: 'Write a statement for each step.' },
        {
          selector:
            ':not(ExpressionStatement, ForStatement, SequenceExpression, ArrowFunctionExpression) > AssignmentExpression',
          message: 'Make the assignment a statement of its own.',
        },
        {
          selector:
            "LogicalExpression[operator!='??'] > LogicalExpression[operator!='??'] > LogicalExpression[operator!='??']",
          message: 'Give a condition of four clauses a name, in a function or a variable.',
        },
      ],
    },
  },
);
