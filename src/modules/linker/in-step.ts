// Only `import()` can start a package with top-level await, and it does so some ticks later, out of its turn. So Node
// imports one module that has each such package among its imports, with calls to us between them. It runs all of those
// without a pause, and at each call we run our own modules as far as the next package.
// The test is "a package with top-level await starts in its turn, and holds up only what imports it".
import { dataUrlOf, expressionFor, importOf } from '../../base/node/generated';
import { nodeImport } from '../../base/node/require';
import { CAN_ASK_NODE } from '../native/helper';
import { arrivalOf, urlOf } from '../native/probe';
import { arrive, fail } from './execute';
import type { Foreign } from './graph';

/** An evaluation, which stops wherever a module of Node's is to start. */
export type Evaluation = Generator<Foreign, void>;

/** Node tells of a package's error a few ticks late. Meanwhile no other evaluation may enter the half-run graph. */
let latest: Promise<unknown> = Promise.resolve();

/** Settles once each module has had its turn. Those that wait go on after that. */
export function inStepWithNode(slow: readonly Foreign[], evaluation: Evaluation): Promise<void> {
  const stepping = latest.then(() =>
    slow.length > 0 && CAN_ASK_NODE ? evaluateBetweenImports(slow, evaluation) : finish(evaluation),
  );
  latest = Promise.allSettled([stepping]);
  return stepping;
}

function evaluateBetweenImports(slow: readonly Foreign[], evaluation: Evaluation): Promise<void> {
  return new Promise((resolve, reject) => {
    let next: Foreign | void;
    const calling = (action: () => unknown): string => dataUrlOf(`${expressionFor(action)}();`);
    const advance = (): void => {
      if (next) hearOfEnd(next);
      next = evaluation.next().value;
    };
    const steps = slow.flatMap((foreign) => [arrivalUrlOf(foreign), calling(() => next === foreign && advance())]);
    const urls = [calling(advance), ...steps, calling(() => resolve(finish(evaluation, next)))];
    // Throwing fails the modules that were on the way to the package. After the last call there are none.
    nodeImport(dataUrlOf(urls.map((url) => importOf(url)).join('')))
      .catch((error) => evaluation.throw(error))
      .catch(reject);
  });
}

function arrivalUrlOf(foreign: Foreign): string {
  return arrivalOf(urlOf(foreign.row), foreign.attributes, (namespace) => arrive(foreign, namespace));
}

/** Runs the rest without Node's help, so that any package among it starts late. */
function finish(evaluation: Evaluation, paused?: Foreign | void): void {
  if (paused) hearOfEnd(paused);
  for (const foreign of evaluation) hearOfEnd(foreign);
}

function hearOfEnd(foreign: Foreign): void {
  if (foreign.state === 'linked') nodeImport(arrivalUrlOf(foreign)).catch((error) => fail(foreign, error));
}
