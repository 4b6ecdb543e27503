// Bundled packages that ship no types: only what this project calls.
declare module 'fined' {
  export default function fined(spec: object): { path: string } | null;
}

declare module 'ini' {
  export function parse(text: string): Record<string, unknown>;
}

// Packages with no types that are loaded on demand. Each is given its type where it is loaded.
declare module 'findup-sync';
declare module 'flagged-respawn/lib/respawn';
declare module 'interpret';
declare module 'resolve';
declare module 'v8flags';
