import type { AnalyzeRequest, AnalyzeResult } from '../../schema/analyze.js';
import type { BuildContext } from '../context.js';

/** The context is absent if the request has no matrix. */
export function analyseSaddlePoint(
  _request: AnalyzeRequest,
  _context?: BuildContext,
): Partial<AnalyzeResult> {
  return {};
}
