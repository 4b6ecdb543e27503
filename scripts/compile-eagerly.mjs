// V8 skims each function when a file loads and parses it again at its first call, unless the function stands in
// parentheses. So a sample launch is run, and the functions that it calls are put in parentheses.
import fs from 'node:fs';
import { Session } from 'node:inspector/promises';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

export async function compileEagerly(bundle) {
  const source = fs.readFileSync(bundle, 'utf8');
  const functions = await functionsOfLaunch(bundle);
  const isInside = (inner, outer) => outer.startOffset < inner.startOffset && inner.endOffset <= outer.endOffset;
  const hot = functions.filter((each) => each.count > 0 && !functions.some((outer) => isInside(each, outer)));

  let hoisted = '';
  let rest = source;
  for (const { startOffset, endOffset } of hot.toSorted((a, b) => b.startOffset - a.startOffset)) {
    const declaration = /^(function\s*\*?)\s*([\w$]+)(\(.*)$/s.exec(source.slice(startOffset, endOffset));
    if (!declaration || !/[;}]\s*$/.test(source.slice(0, startOffset))) continue;
    const [, keyword, name, body] = declaration;
    hoisted = `var ${name}=(${keyword}${body});\n${hoisted}`;
    rest = rest.slice(0, startOffset) + rest.slice(endOffset);
  }
  fs.writeFileSync(bundle, `"use strict";${hoisted}${rest}`);
}

async function functionsOfLaunch(bundle) {
  const project = fs.mkdtempSync(path.join(os.tmpdir(), 'liftoff-build-'));
  const session = new Session();
  try {
    for (const folder of ['src', 'node_modules/tool']) fs.mkdirSync(path.join(project, folder), { recursive: true });
    for (const file of ['toolfile.js', 'node_modules/tool/index.js', 'node_modules/tool/package.json']) {
      fs.writeFileSync(path.join(project, file), '{}');
    }
    session.connect();
    await session.post('Profiler.enable');
    await session.post('Profiler.startPreciseCoverage', { callCount: true });
    const Liftoff = createRequire(bundle)(bundle);
    const tool = new Liftoff({ name: 'tool' });
    await new Promise((done) => tool.prepare({ cwd: path.join(project, 'src') }, (env) => tool.execute(env, done)));
    const { result } = await session.post('Profiler.takePreciseCoverage');
    const { functions } = result.find(({ url }) => url === pathToFileURL(bundle).href || url === bundle);
    // The first is the file as a whole.
    return functions.map(({ ranges }) => ranges[0]).filter(({ startOffset }) => startOffset > 0);
  } finally {
    session.disconnect();
    fs.rmSync(project, { recursive: true, force: true });
  }
}
