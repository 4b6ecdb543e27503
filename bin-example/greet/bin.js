#!/usr/bin/env node
const Liftoff = require('liftoff-ts');

const styles = { plain: (text) => text, loud: (text) => text.toUpperCase() };

new Liftoff({
  name: 'greet',
  version: '1.0.0',
  description: 'Greets everyone named on the command line.',
  settings: {
    greeting: { type: 'string', default: 'Hello', short: 'g', description: 'The first word' },
    times: { type: 'number', default: 1, short: 'n', description: 'How often to say it' },
    style: { type: 'function', choices: styles, default: 'plain', description: 'How to say it' },
  },
}).run(({ settings }, names) => {
  for (let count = 0; count < settings.times; count++) {
    console.log(settings.style(`${settings.greeting}, ${names.join(' and ') || 'world'}!`));
  }
});
