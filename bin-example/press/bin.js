#!/usr/bin/env node
const fs = require('node:fs');
const { Option, program } = require('commander');
const Liftoff = require('liftoff-ts');
const build = require('./build.js');
const { settings } = require('./index.js');

const press = new Liftoff({ name: 'press', settings });

/** commander gets no defaults, since they would override the user's files. */
function withSettings(command) {
  for (const { name, short, type, choices, description } of press.describeFlags()) {
    const option = new Option(
      `${short ? `-${short}, ` : ''}--${name}${type === 'boolean' ? '' : ` <${type}>`}`,
      description,
    );
    command.addOption(choices ? option.choices(choices.map(String)) : option);
  }
  return command.option('--env <profiles>', 'Use these profiles');
}

const optionsOf = (flags) => ({ flags, profiles: flags.env });

program.name('press').description('Turns text pages into a site.');

// Only the commands that need settings read them, so the others work with no config or a broken one.
program
  .command('init')
  .description('Start a site here')
  .action(() => {
    fs.mkdirSync('pages', { recursive: true });
    if (!fs.existsSync('pages/index.txt')) fs.writeFileSync('pages/index.txt', 'Hello.\n');
    fs.writeFileSync('press.schema.json', JSON.stringify(press.jsonSchema(), null, 2));
    if (!fs.readdirSync('.').some((name) => name.startsWith('.pressrc') || name.startsWith('press.config.'))) {
      press.save('.pressrc.json', { $schema: './press.schema.json' });
    }
    console.log('Ready. Run: press build');
  });

withSettings(program.command('build').description('Write the site')).action(async (flags) => {
  build((await press.prepareAsync(optionsOf(flags))).settings);
});

const config = program.command('config').description('Change or explain the settings');

config
  .command('set <key> <value>')
  .description("Set a value in the project's file")
  .option('--user', 'In your own file instead')
  .action((key, value, { user }) => {
    press.save({ scope: user ? 'user' : 'project' }, { [key]: value });
  });

withSettings(config.command('explain').description('Show where each value comes from')).action(async (flags) => {
  const explanation = await press.explain(optionsOf(flags));
  for (const [key, { value, origin }] of Object.entries(explanation.settings)) {
    console.log(`${key} = ${JSON.stringify(value)}  (${origin?.name ?? 'default'})`);
  }
  if (explanation.error) throw new Error(explanation.error.message);
});

program.parseAsync().catch((error) => {
  console.error(`press: ${error.message}`);
  process.exitCode = 1;
});
