import * as ts from 'typescript';
import { positionAt, syntaxError } from '../../position';
import type { Format, Input } from '../types';
import { RUNTIME } from './rewrite';
import { isNamed } from './syntax';

export interface Emitted {
  code: string;
  /** The `mappings` of its source map. */
  mappings: string;
}

const JSX_MODES: Record<string, ts.JsxEmit> = {
  'react-jsx': ts.JsxEmit.ReactJSX,
  'react-jsxdev': ts.JsxEmit.ReactJSXDev,
};

/** What tsc makes of one file, for a Node that has all of ES2022. */
export function emit(input: Input, format: Format, file: string): Emitted {
  const { outputText, sourceMapText, diagnostics } = ts.transpileModule(input.text, {
    // The true name would decide the format, which is decided already.
    fileName: `module.${input.language}`,
    compilerOptions: optionsFor(input, format),
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    reportDiagnostics: true,
    transformers: { after: format === 'commonjs' ? [markImports] : [] },
  });
  // The others are about options, which the user's own tsc reports better.
  const fault = diagnostics?.find((diagnostic) => diagnostic.file);
  if (fault) {
    const reason = ts.flattenDiagnosticMessageText(fault.messageText, ' ');
    throw syntaxError(file, input.text, positionAt(input.text, fault.start ?? 0), reason);
  }
  return { code: outputText, mappings: (JSON.parse(sourceMapText ?? '{}') as Partial<Emitted>).mappings ?? '' };
}

function optionsFor({ semantics, language }: Input, format: Format): ts.CompilerOptions {
  const isModule = format === 'module';
  return {
    ...semantics,
    verbatimModuleSyntax: language === 'js' || (semantics.verbatimModuleSyntax ?? false),
    jsx: JSX_MODES[semantics.jsx ?? ''] ?? ts.JsxEmit.React,
    target: ts.ScriptTarget.ES2022,
    // Unlike plain CommonJS, Node16 leaves import() as it is.
    module: isModule ? ts.ModuleKind.Preserve : ts.ModuleKind.Node16,
    moduleDetection: isModule ? ts.ModuleDetectionKind.Force : ts.ModuleDetectionKind.Legacy,
    newLine: ts.NewLineKind.LineFeed,
    removeComments: true,
    sourceMap: true,
  };
}

/** Parts the `require` calls that tsc writes from the file's own, whose `require` may be a variable of the file. */
function markImports(context: ts.TransformationContext): ts.Transformer<ts.SourceFile> {
  const { factory } = context;
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isFunctionLike(node)) return node;
    const isGenerated = ts.isCallExpression(node) && isNamed(node.expression, 'require') && node.expression.pos < 0;
    if (!isGenerated) return ts.visitEachChild(node, visit, context);
    const callee = factory.createPropertyAccessExpression(factory.createIdentifier(RUNTIME), 'require');
    return factory.updateCallExpression(node, callee, undefined, node.arguments);
  };
  return (file) => ts.visitEachChild(file, visit, context);
}
