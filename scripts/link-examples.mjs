// Lets the examples require this package by its name while they are inside the checkout.
import fs from 'node:fs';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const link = path.join(root, 'bin-example/node_modules/liftoff-ts');
fs.rmSync(path.dirname(link), { recursive: true, force: true });
fs.mkdirSync(path.dirname(link));
fs.symlinkSync(root, link, 'junction');
