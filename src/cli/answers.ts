// What `run` needs only when it does not call the tool, or has something to report.
export { completionScript } from './completions';
export { explain } from './explain';
export { explanationOf } from './explanation';
export { printWarning } from '../settings/reports/print-warning';
export { redact } from '../settings/reports/redact';
export { fail } from './failure';
export { helpText, versionText } from './help';
export { finish } from './terminal';
export { commandError, usageError } from './usage';
