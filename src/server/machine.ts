// What the machine, the container and the shell allow this process.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { posix } from 'node:path';

function textOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

export function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** The cores' worth of time that the control groups allow, in version 2 or 1. Node 20 does not look at them. */
export function cpuQuota(root = '/sys/fs/cgroup', membership = textOf('/proc/self/cgroup')): number {
  const quotas = [];
  for (let group = /^0::(\/.*)$/m.exec(membership)?.[1] ?? '/'; ; group = posix.dirname(group)) {
    quotas.push(textOf(posix.join(root, group, 'cpu.max')).split(' '));
    if (group === '/') break;
  }
  quotas.push(['quota', 'period'].map((name) => textOf(`${root}/cpu/cpu.cfs_${name}_us`)));
  return Math.min(
    ...quotas.map(([time, period]) => Number(time) / Number(period)).filter((cores) => cores > 0),
  );
}

/** A part of a core is no use to threads that wait for each other. */
export const machineCores = (): number =>
  Math.max(1, Math.floor(Math.min(availableParallelism(), cpuQuota())));

/** What `ulimit -v` allows, on Linux. */
export const addressSpace = (): number =>
  Number(/^Max address space +(\d+)/m.exec(textOf('/proc/self/limits'))?.[1] ?? Infinity);
