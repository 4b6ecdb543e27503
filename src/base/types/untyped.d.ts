// Bundled packages that ship no types: only what this project calls.
declare module 'fined' {
  export default function fined(spec: object): { path: string } | null;
}

declare module 'ini' {
  export function parse(text: string): Record<string, unknown>;
}
