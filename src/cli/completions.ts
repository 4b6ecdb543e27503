// Names, choices and descriptions are the author's text. Each is quoted so that no shell ever runs or expands it.
import { spellingsOf, type Flag, type SHELLS } from './flags';

type Shell = (typeof SHELLS)[number];

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
const quote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const quoteForFish = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;
const takesFiles = ({ takes = '' }: Flag): boolean => ['file', 'path', 'glob', 'module'].includes(takes);
const choicesOf = ({ choices = [] }: Flag): string[] => choices.filter((choice) => choice && !/\p{Cc}/u.test(choice));
const functionFor = (command: string): string => `_${command.replace(/\W/g, '_')}_completion`;

export function completionScript(shell: string, command: string, flags: readonly Flag[]): string {
  return `${{ bash, zsh, fish }[shell as Shell](command, flags).join('\n')}\n`;
}

function bash(command: string, flags: readonly Flag[]): string[] {
  const actionOf = (flag: Flag): string => {
    if (choicesOf(flag).length > 0) return `candidates=(${choicesOf(flag).map(quote).join(' ')})`;
    if (flag.takes === 'folder') return 'compopt +o default -o dirnames 2>/dev/null';
    return takesFiles(flag) ? ':' : 'compopt +o default 2>/dev/null';
  };
  const valued = flags.filter(({ takes }) => takes);
  return [
    `${functionFor(command)}() {`,
    '  local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD-1]} candidate candidates=()',
    '  # Bash splits --flag=value into three words.',
    '  if [[ $word == = ]]; then word=; elif [[ $flag == = ]]; then flag=${COMP_WORDS[COMP_CWORD-2]}; fi',
    '  case $flag in',
    ...valued.map((flag) => `    ${spellingsOf(flag).map(quote).join('|')}) ${actionOf(flag)} ;;`),
    `    *) [[ $word == -* ]] && candidates=(${flags.flatMap(spellingsOf).map(quote).join(' ')}) ;;`,
    '  esac',
    '  COMPREPLY=()',
    '  for candidate in "${candidates[@]}"; do',
    `    printf -v candidate %q "$candidate"`,
    '    [[ $candidate == "$word"* ]] && COMPREPLY+=("$candidate")',
    '  done',
    '  return 0',
    '}',
    `complete -o default -F ${functionFor(command)} -- ${quote(command)}`,
  ];
}

function zsh(command: string, flags: readonly Flag[]): string[] {
  const name = functionFor(command);
  // _arguments evaluates an action, so choices stay out of it, in arrays that it only names.
  const actionOf = (flag: Flag, index: number): string => {
    if (choicesOf(flag).length > 0) return `{compadd -a choices${index}}`;
    if (flag.takes === 'folder') return '_files -/';
    return takesFiles(flag) ? '_files' : ' ';
  };
  const specs = flags.flatMap((flag, index) =>
    spellingsOf(flag).map((spelling) => {
      const description = oneLine(flag.description).replace(/[\\[\]:]/g, '\\$&');
      const help = description && `[${description}]`;
      if (!flag.takes) return `*${spelling}${help}`;
      const joint = spelling.startsWith('--') ? '=' : '+';
      return `*${spelling}${joint}${help}:${flag.takes}:${actionOf(flag, index)}`;
    }),
  );
  return [
    `#compdef ${command.replace(/[^\w.-]/g, '_')}`,
    `${name}() {`,
    ...flags.flatMap((flag, index) =>
      choicesOf(flag).length > 0 ? `  local -a choices${index}=(${choicesOf(flag).map(quote).join(' ')})` : [],
    ),
    '  _arguments -s -S \\',
    ...specs.map((spec) => `    ${quote(spec)} \\`),
    "    '*:file:_files'",
    '}',
    `compdef ${name} ${quote(command)}`,
    '# Loaded from $fpath, this file is itself the first call.',
    `if [[ $zsh_eval_context[-1] == loadautofunc ]]; then ${name} "$@"; fi`,
  ];
}

function fish(command: string, flags: readonly Flag[]): string[] {
  const valueOf = (flag: Flag): string => {
    // fish expands the list of choices when it is used, so each is quoted twice.
    if (choicesOf(flag).length > 0) return ` -x -a ${quoteForFish(choicesOf(flag).map(quoteForFish).join(' '))}`;
    if (flag.takes === 'folder') return " -x -a '(__fish_complete_directories)'";
    if (takesFiles(flag)) return ' -r';
    return flag.takes ? ' -x' : '';
  };
  return flags.flatMap((flag) =>
    spellingsOf(flag).map((spelling) => {
      const option = `${spelling.startsWith('--') ? '-l' : '-s'} ${quoteForFish(spelling.replace(/^--?/, ''))}`;
      const description = flag.description && ` -d ${quoteForFish(oneLine(flag.description))}`;
      return `complete -c ${quoteForFish(command)} ${option}${valueOf(flag)}${description}`;
    }),
  );
}
