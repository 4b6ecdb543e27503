// Errors that the releases of Node report in different ways.
import { codeOf } from '../values';

/** Node 20 has the second name for an import of JSON with no attribute. nodejs/node#50181 renamed it. */
export function lacksImportAttribute(error: unknown): boolean {
  return ['ERR_IMPORT_ATTRIBUTE_MISSING', 'ERR_IMPORT_ASSERTION_TYPE_MISSING'].includes(String(codeOf(error)));
}

/** For a package.json that is not JSON, `require` throws ERR_INVALID_PACKAGE_CONFIG on 22, and a SyntaxError on 20. */
export function isUnparsedManifest(error: unknown): boolean {
  return (error as Error).name === 'SyntaxError';
}
