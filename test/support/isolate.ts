import { beforeEach, vi } from 'vitest';
import { project } from './world';

beforeEach(() => {
  const home = project();
  for (const name of ['HOME', 'USERPROFILE', 'APPDATA', 'LOCALAPPDATA']) vi.stubEnv(name, home);
  for (const name of ['NODE_ENV', 'NODE_PATH', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'LIFTOFF_CACHE'])
    vi.stubEnv(name, undefined);
});
