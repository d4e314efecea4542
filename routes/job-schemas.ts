import { z } from 'zod';
import { pascalCase } from '../src/schema/catalogue.js';
import { JobSummary } from '../src/schema/job.js';
import { jobKinds, type KindName } from '../src/schema/kinds.js';

export const kindNames = Object.keys(jobKinds) as KindName[];

export const jobOfKind = Object.fromEntries(
  kindNames.map((kind) => [
    kind,
    JobSummary.extend({ kind: z.literal(kind), result: jobKinds[kind].result.optional() }).meta({
      id: `${pascalCase(kind)}Job`,
    }),
  ]),
);

const [first, ...others] = Object.values(jobOfKind);
export const Job = z.discriminatedUnion('kind', [first, ...others]).meta({ id: 'Job' });
