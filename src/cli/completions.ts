// Names, choices and descriptions are the author's text. Each is quoted so that no shell ever runs or expands it.
import { shortName } from '../base/short-name';
import { flagsFor, longestFirst, type Program } from './choose';
import type { Command } from './commands';
import { spellingsOf, type Flag, type SHELLS } from './flags';

type Shell = (typeof SHELLS)[number];

const oneLine = (text: string): string => text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
const quote = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;
const quoteForFish = (text: string): string => `'${text.replace(/[\\']/g, '\\$&')}'`;
const spelt = (flags: readonly Flag[]): string => flags.flatMap(spellingsOf).map(quote).join(' ');
const takesFiles = ({ takes = '' }: Flag): boolean => ['file', 'path', 'glob', 'module'].includes(takes);
const choicesOf = ({ choices = [] }: Flag): string[] => choices.filter((choice) => choice && !/\p{Cc}/u.test(choice));
const functionFor = (command: string): string => `_${command.replace(/\W/g, '_')}_completion`;

/** What a script must know of a tool's commands. It finds the words typed so far, each followed by a space. */
interface Commands {
  /** Longest first: how the words start under each command, and the flags that it adds to those of every tool. */
  scopes: { start: string; flags: Flag[] }[];
  /** By the words so far, each word that may follow, with its description. */
  steps: [typed: string, next: [word: string, description: string][]][];
}

export function completionScript(shell: string, { tool, flags, commands }: Program): string {
  const named = commands[0]?.words.length ? commandsIn(commands, flags) : undefined;
  return `${{ bash, zsh, fish }[shell as Shell](shortName(tool), flags, named).join('\n')}\n`;
}

function commandsIn(commands: readonly Command[], flags: readonly Flag[]): Commands {
  const textOf = (words: readonly string[]): string => words.map((word) => `${word} `).join('');
  const steps = new Map<string, Map<string, string>>();
  for (const { words, description = '' } of commands) {
    for (const [index, word] of words.entries()) {
      const typed = textOf(words.slice(0, index));
      const next = steps.get(typed) ?? new Map<string, string>();
      steps.set(typed, next.set(word, index === words.length - 1 ? oneLine(description) : (next.get(word) ?? '')));
    }
  }
  const scopes = longestFirst(commands).map((command) => ({
    start: textOf(command.words),
    flags: flagsFor(command, flags).filter(({ setting }) => setting),
  }));
  return { scopes, steps: Array.from(steps, ([typed, next]) => [typed, [...next]]) };
}

/** For bash and zsh: sets `typed` from the array `before`. */
function collectWords(flags: readonly Flag[]): string[] {
  return [
    '  local typed= each is_value=',
    '  for each in "${before[@]}"; do',
    '    if [[ $is_value ]]; then is_value=; continue; fi',
    `    case $each in ${valuedSpellings(flags).map(quote).join('|')}) is_value=1 ;; -*) ;; *) typed+="$each " ;; esac`,
    '  done',
  ];
}

function valuedSpellings(flags: readonly Flag[]): string[] {
  return flags.filter(({ takes }) => takes).flatMap(spellingsOf);
}

/** The flags that are offered under any command. */
function commonTo(commands: Commands | undefined, flags: readonly Flag[]): Flag[] {
  return flags.filter(({ setting }) => !commands || !setting);
}

function bash(command: string, flags: readonly Flag[], commands?: Commands): string[] {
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
    ...(commands ? bashCommands(flags, commands) : []),
    '  case $flag in',
    ...valued.map((flag) => `    ${spellingsOf(flag).map(quote).join('|')}) ${actionOf(flag)} ;;`),
    commands
      ? `    *) [[ $word == -* ]] && candidates=("\${own[@]}" ${spelt(commonTo(commands, flags))}) || candidates=("\${next[@]}") ;;`
      : `    *) [[ $word == -* ]] && candidates=(${spelt(flags)}) ;;`,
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

function bashCommands(flags: readonly Flag[], { scopes, steps }: Commands): string[] {
  return [
    '  # Bash splits a name such as test:unit too, so the line is split again, at spaces only.',
    '  local line=${COMP_LINE:0:COMP_POINT} before own=() next=()',
    '  local whole=${line##* }',
    '  read -a before <<< "${line%"$whole"}"',
    '  before=("${before[@]:1}")',
    ...collectWords(flags),
    '  case $typed in',
    ...scopes.map((scope) => `    ${quote(scope.start)}*) own=(${spelt(scope.flags)}) ;;`),
    '  esac',
    '  case $typed in',
    ...steps.map(([typed, next]) => `    ${quote(typed)}) next=(${next.map(([word]) => quote(word)).join(' ')}) ;;`),
    '  esac',
    '  if [[ $whole == *:* && $word != "$whole" ]]; then',
    '    for each in "${!next[@]}"; do [[ ${next[each]} == "$whole"* ]] || unset "next[each]"; done',
    '    next=("${next[@]#"${whole%:*}:"}") word=${word#:}',
    '  fi',
  ];
}

function zsh(command: string, flags: readonly Flag[], commands?: Commands): string[] {
  const name = functionFor(command);
  // _arguments evaluates an action, so choices stay out of it, in arrays that it only names.
  const actionOf = (flag: Flag, index: number): string => {
    if (choicesOf(flag).length > 0) return `{compadd -a choices${index}}`;
    if (flag.takes === 'folder') return '_files -/';
    return takesFiles(flag) ? '_files' : ' ';
  };
  const specsOf = (flag: Flag): string[] =>
    spellingsOf(flag).map((spelling) => {
      const description = oneLine(flag.description).replace(/[\\[\]:]/g, '\\$&');
      const help = description && `[${description}]`;
      if (!flag.takes) return `*${spelling}${help}`;
      const joint = spelling.startsWith('--') ? '=' : '+';
      return `*${spelling}${joint}${help}:${flag.takes}:${actionOf(flag, flags.indexOf(flag))}`;
    });
  return [
    `#compdef ${command.replace(/[^\w.-]/g, '_')}`,
    `${name}() {`,
    ...flags.flatMap((flag, index) =>
      choicesOf(flag).length > 0 ? `  local -a choices${index}=(${choicesOf(flag).map(quote).join(' ')})` : [],
    ),
    ...(commands ? zshCommands(flags, commands, specsOf) : []),
    '  _arguments -s -S \\',
    ...commonTo(commands, flags)
      .flatMap(specsOf)
      .map((spec) => `    ${quote(spec)} \\`),
    commands ? '    $own $rest' : "    '*:file:_files'",
    '}',
    `compdef ${name} ${quote(command)}`,
    '# Loaded from $fpath, this file is itself the first call.',
    `if [[ $zsh_eval_context[-1] == loadautofunc ]]; then ${name} "$@"; fi`,
  ];
}

function zshCommands(flags: readonly Flag[], { scopes, steps }: Commands, specsOf: (flag: Flag) => string[]): string[] {
  const escaped = (text: string): string => text.replace(/[\\:]/g, '\\$&');
  const described = (pair: string[]): string => quote(pair.filter(Boolean).map(escaped).join(':'));
  return [
    // _arguments has a variable named `next` of its own.
    '  local -a before=(${(Q)words[2,CURRENT-1]}) own next_words',
    "  local rest='*:file:_files'",
    ...collectWords(flags),
    '  case $typed in',
    ...scopes.map(
      (scope) => `    ${quote(scope.start)}*) own=(${scope.flags.flatMap(specsOf).map(quote).join(' ')}) ;;`,
    ),
    '  esac',
    '  case $typed in',
    ...steps.map(([typed, next]) => `    ${quote(typed)}) next_words=(${next.map(described).join(' ')}) ;;`),
    '  esac',
    "  (( $#next_words )) && rest='*:command:{_describe command next_words}'",
  ];
}

function fish(command: string, flags: readonly Flag[], commands?: Commands): string[] {
  const valueOf = (flag: Flag): string => {
    // fish expands the list of choices when it is used, so each is quoted twice.
    if (choicesOf(flag).length > 0) return ` -x -a ${quoteForFish(choicesOf(flag).map(quoteForFish).join(' '))}`;
    if (flag.takes === 'folder') return " -x -a '(__fish_complete_directories)'";
    if (takesFiles(flag)) return ' -r';
    return flag.takes ? ' -x' : '';
  };
  const complete = (condition: string, what: string, description: string): string =>
    `complete -c ${quoteForFish(command)} ${condition && `-n ${quoteForFish(condition)} `}${what}${description && ` -d ${quoteForFish(oneLine(description))}`}`;
  const linesOf = (flag: Flag, condition = ''): string[] =>
    spellingsOf(flag).map((spelling) => {
      const option = `${spelling.startsWith('--') ? '-l' : '-s'} ${quoteForFish(spelling.replace(/^--?/, ''))}`;
      return complete(condition, option + valueOf(flag), flag.description);
    });
  const common = commonTo(commands, flags).flatMap((flag) => linesOf(flag));
  if (!commands) return common;
  const name = functionFor(command);
  const { scopes, steps } = commands;
  return [
    `function ${name}_words`,
    "  set -l typed ''",
    '  set -l is_value 1',
    '  for each in (commandline -opc)',
    '    if set -q is_value[1]; set -e is_value[1]',
    `    else if contains -- $each ${valuedSpellings(flags).map(quoteForFish).join(' ')}; set is_value 1`,
    `    else if not string match -q -- '-*' $each; set typed "$typed$each "`,
    '    end',
    '  end',
    '  printf \'%s\\n\' "$typed"',
    'end',
    `function ${name}_scope`,
    `  switch (${name}_words)[1]`,
    ...scopes.map(({ start }) => `    case ${quoteForFish(`${start}*`)}; test $argv[1] = ${quoteForFish(start)}`),
    "    case '*'; false",
    '  end',
    'end',
    ...steps.flatMap(([typed, next]) =>
      next.map(([word, description]) =>
        complete(`contains -- ${quoteForFish(typed)} (${name}_words)`, `-f -a ${quoteForFish(word)}`, description),
      ),
    ),
    ...scopes.flatMap(({ start, flags: own }) =>
      own.flatMap((flag) => linesOf(flag, `${name}_scope ${quoteForFish(start)}`)),
    ),
    ...common,
  ];
}
