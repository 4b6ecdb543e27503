import { parse } from 'dotenv';

// Node's own parseEnv reads quotes and comments differently from one release to the next.
export function parseDotenv(text: string): Record<string, string> {
  return parse(text);
}
