import type { JobType, TaskContext } from '../../platform/jobs/job.ts';
import type { Services } from '../../platform/services.ts';
import { type Counts, countsOf, type Import } from './import.ts';
import { measureRows } from './outcomes.ts';
import { advance, type StepName } from './sequence.ts';
import { applyChunk } from './steps/apply.ts';
import { finish } from './steps/finish.ts';
import { takeBackLateWrites } from './steps/late-writes.ts';
import { findListings } from './steps/listings.ts';
import { planChunk } from './steps/plan.ts';
import { prepare } from './steps/prepare.ts';
import { findTwins } from './steps/twins.ts';
import { undoChunk } from './steps/undo.ts';

type Effect = (job: Import) => Import;

const unchanged: () => Effect = () => (job) => job;

/** For those who watch. `finish` replaces these with the sums of the stored outcomes. */
const counting =
  (counts: Counts): Effect =>
  (job) => ({ ...job, counts: countsOf((outcome) => job.counts[outcome] + counts[outcome]) });

const STEPS: Record<StepName, (services: Services, job: Import, task: TaskContext) => Promise<Effect>> = {
  prepare,
  async customers(services, job, task) {
    const { created } = await applyChunk(services, job, 'customers', task);
    return (latest) => ({ ...latest, customersCreated: (latest.customersCreated ?? 0) + created });
  },
  async plan(services, job, { index }) {
    const counts = await planChunk(services, job, index);
    return counts ? counting(counts) : unchanged();
  },
  twins: findTwins,
  async apply(services, job, task) {
    const counts = await applyChunk(services, job, 'rows', task);
    measureRows(job, counts);
    return counting(counts);
  },
  finish,
  listings: (...call) => findListings(...call).then(unchanged),
  undo: (services, job, { index }) => undoChunk(services, job, 'rows', index),
  'undo-customers': (services, job, { index }) => undoChunk(services, job, 'customers', index),
};

export const importWorker: JobType<Import> = {
  perform: (services, job, task) => STEPS[task.step as StepName](services, job, task),
  advance,
  overtaken: takeBackLateWrites,
};
