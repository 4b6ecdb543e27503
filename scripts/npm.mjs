import { execFileSync } from 'node:child_process';

/** Runs the npm that started this process. On Windows a bare `npm` is a batch file, which needs a shell. */
export function npm(args, options) {
  const script = process.env.npm_execpath;
  if (!script) throw new Error('Start this through npm, as in: npm test');
  return execFileSync(process.execPath, [script, ...args], { encoding: 'utf8', stdio: 'pipe', ...options });
}
