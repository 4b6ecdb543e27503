import { beforeEach, vi } from 'vitest';
import { project } from './world';

beforeEach(() => {
  vi.stubEnv('HOME', project());
  for (const name of ['NODE_ENV', 'NODE_PATH', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'LIFTOFF_CACHE'])
    vi.stubEnv(name, undefined);
});
