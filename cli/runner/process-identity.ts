import { execFileSync } from 'node:child_process';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

/** Names a process for good. A pid alone does not: the system gives it to another once this one has gone. */
export interface ProcessIdentity {
  pid: number;
  /** Where the pid has its meaning: the host and, on Linux, its boot and the container. */
  machine: string;
  /** When the process started, in the system's own terms, where the system says. */
  started?: string;
}

export function identityOf(pid: number): ProcessIdentity {
  return { pid, machine: thisMachine(), started: describe(pid)?.started };
}

/** Whether a process is still at work. Undefined where that cannot be known, as for one on another machine. */
export function isRunning({ pid, machine, started }: ProcessIdentity): boolean | undefined {
  if (machine !== thisMachine()) return undefined;
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const now = describe(pid);
  if (!now || started === undefined) return undefined;
  // A zombie has died, but keeps its pid until its parent asks after it.
  return now.started === started && !/^[ZX]/.test(now.state);
}

function thisMachine(): string {
  try {
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return `${hostname()} ${boot} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

function describe(pid: number): { state: string; started: string } | undefined {
  if (process.platform === 'win32') return undefined;
  try {
    if (process.platform === 'linux') {
      // proc(5): the state is field 3 and the start time field 22. Field 2, the name, may hold spaces and brackets.
      const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
      const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
      return { state: fields[0], started: fields[19] };
    }
    const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
    const line = execFileSync('ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], { encoding: 'utf8', env });
    const [state, ...started] = line.trim().split(/\s+/);
    return { state, started: started.join(' ') };
  } catch {
    return undefined;
  }
}
