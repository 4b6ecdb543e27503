import { shortName } from '../../base/short-name';
import { styled } from '../../base/styled';
import type { Tool } from '../../base/types/options';

export function printWarning(tool: Tool, message: string): void {
  process.stderr.write(`${styled(process.stderr, 'yellow', `${shortName(tool)}: warning:`)} ${message}\n`);
}
